#include "sim/cli/installation.hpp"

#include <dlfcn.h>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

// Found from the library and not the program, which may be a researcher's own and stand anywhere.
std::filesystem::path shipped(const char* from_library, const char* name_in_source) {
  static const char anchor = 0;
  if (Dl_info library{}; dladdr(&anchor, &library) != 0) {
    std::error_code missing;
    const auto folder = std::filesystem::canonical(library.dli_fname, missing).parent_path();
    auto installed = std::filesystem::canonical(folder / from_library, missing);
    if (!missing) return installed;
  }
  auto in_source = std::filesystem::path(FECSIM_SOURCE) / name_in_source;
  if (std::error_code missing; std::filesystem::is_directory(in_source, missing)) return in_source;
  throw std::runtime_error(fmt::format("the folder {} is neither installed nor in {}; build or install fecsim again",
                                       name_in_source, in_source.string()));
}

}  // namespace

std::filesystem::path python_folder() { return shipped(FECSIM_PYTHON_FROM_LIBRARY, "scripts"); }

std::filesystem::path examples_folder() { return shipped(FECSIM_EXAMPLES_FROM_LIBRARY, "configs"); }

std::set<std::filesystem::path> example_files() {
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(examples_folder())) {
    if (entry.path().extension() == ".json") files.insert(entry.path());
  }
  return files;
}

std::string experiment_file(const std::string& given) {
  std::error_code missing;
  if (std::filesystem::exists(given, missing)) return given;
  const std::string name = std::filesystem::path(given).stem();
  std::filesystem::path example;
  try {
    example = examples_folder() / (name + ".json");
  } catch (const std::runtime_error&) {
    return given;
  }
  if (!std::filesystem::exists(example, missing)) return given;
  if (name == given) return example;
  throw InputError(given, fmt::format("there is no such file; for the example of that name, write just {}", name));
}

}  // namespace fecsim
