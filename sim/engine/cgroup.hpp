// The limits that Linux's control groups set on a container or a job.
#pragma once

#include <filesystem>
#include <optional>

namespace fecsim {

// Each is the least of the process's own group and those above it, in either version. Tests give another `root`.
std::optional<size_t> cgroup_bytes(const std::filesystem::path& root = "/");
// The quota of CPU time, in cores and rounded up.
std::optional<size_t> cgroup_cores(const std::filesystem::path& root = "/");

}  // namespace fecsim
