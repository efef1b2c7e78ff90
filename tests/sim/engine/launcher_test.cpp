#include "sim/engine/launcher.hpp"

#include "sim/engine/cgroup.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/temporary_folder.hpp"

namespace fecsim {

TEST_CASE("Slurm's list of tasks gives each node its own") {
  const std::vector<int> expected{4, 4, 3, 12, 12, 12, 1};
  for (size_t node = 0; node < expected.size(); ++node)
    CHECK(tasks_on_node("4(x2),3,12(x3)", static_cast<int>(node)) == expected[node]);
}

TEST_CASE("a container's limits are the least along its control group's path, in either version") {
  const TemporaryFolder root;
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    root.write(name, text + "\n");
  };
  CHECK(!cgroup_cores(root.path()));

  write("proc/self/cgroup", "0::/pod/job");
  write("sys/fs/cgroup/pod/job/cpu.max", "max 100000");
  write("sys/fs/cgroup/pod/job/memory.max", "max");
  CHECK(!cgroup_cores(root.path()));
  CHECK(!cgroup_bytes(root.path()));
  write("sys/fs/cgroup/cpu.max", "800000 100000");
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000");
  write("sys/fs/cgroup/other/cpu.max", "100000 100000");
  write("sys/fs/cgroup/pod/memory.max", "5000000000");
  CHECK(cgroup_cores(root.path()) == 3);
  CHECK(cgroup_bytes(root.path()) == 5'000'000'000);

  write("proc/self/cgroup", "4:memory:/docker/a\n3:cpuset:/other\n2:cpu,cpuacct:/docker/a");
  for (const std::string group : {"", "docker/a/", "other/"}) {
    write("sys/fs/cgroup/cpu/" + group + "cpu.cfs_quota_us", group == "other/" ? "1000" : "-1");
    write("sys/fs/cgroup/cpu/" + group + "cpu.cfs_period_us", "50000");
  }
  CHECK(!cgroup_cores(root.path()));
  write("sys/fs/cgroup/cpu/docker/a/cpu.cfs_quota_us", "100000");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "4096");
  CHECK(cgroup_cores(root.path()) == 2);
  CHECK(cgroup_bytes(root.path()) == 4096);
}

}  // namespace fecsim
