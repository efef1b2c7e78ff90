// A file that one process owns and replaces whole, so that a kill or a full disk leaves the last version intact.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "sim/results/output_lock.hpp"

namespace fecsim {

class OutputFile {
 public:
  // Takes the lock, and leaves the file itself alone. A symbolic link is followed. Throws InputError if the file
  // cannot be written without harm to the command's `inputs`, and OutputBusy if another process has it.
  OutputFile(const std::filesystem::path& name, std::span<const std::filesystem::path> inputs);

  bool exists() const { return std::filesystem::exists(target_); }
  // Keeps the permissions. On failure it throws std::runtime_error, and the file is as it was.
  void replace(std::span<const char> bytes) const;

 private:
  std::filesystem::path beside(const std::string& suffix) const;
  void require_apart_from(std::span<const std::filesystem::path> inputs) const;
  void lock();

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::optional<OutputLock> lock_;
};

}  // namespace fecsim
