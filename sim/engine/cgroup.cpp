#include "sim/engine/cgroup.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

namespace fecsim {
namespace {

namespace fs = std::filesystem;

// A line is "number:controllers:path", and names no controller in version 2. A container may have its own group
// mounted as the top, and then the lower folders do not exist.
std::vector<fs::path> cgroup_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string number, controllers, path;
       std::getline(lines, number, ':') && std::getline(lines, controllers, ':') && std::getline(lines, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    folders.push_back(root / "sys/fs/cgroup" / (controllers.empty() ? "" : controller));
    for (const fs::path& name : fs::path(path).relative_path()) folders.push_back(folders.back() / name);
  }
  return folders;
}

// Those that the files begin with. No limit is written as "max" or -1, and gives none.
std::vector<size_t> positive_numbers_in(std::initializer_list<fs::path> files) {
  std::vector<size_t> numbers;
  for (const fs::path& file : files) {
    std::ifstream text(file);
    for (int64_t number = 0; text >> number && number > 0;) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

std::optional<size_t> cgroup_bytes(const fs::path& root) {
  std::optional<size_t> least;
  for (const fs::path& folder : cgroup_folders(root, "memory")) {
    for (const size_t bytes : positive_numbers_in({folder / "memory.max", folder / "memory.limit_in_bytes"}))
      least = std::min(least.value_or(SIZE_MAX), bytes);
  }
  return least;
}

std::optional<size_t> cgroup_cores(const fs::path& root) {
  std::optional<size_t> least;
  for (const fs::path& folder : cgroup_folders(root, "cpu")) {
    const std::vector<size_t> numbers =
        positive_numbers_in({folder / "cpu.max", folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us"});
    if (numbers.size() != 2) continue;
    const size_t quota = numbers[0];
    const size_t period = numbers[1];
    least = std::min(least.value_or(SIZE_MAX), (quota + period - 1) / period);
  }
  return least;
}

}  // namespace fecsim
