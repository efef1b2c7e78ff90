// A file that one process owns and replaces whole, so that a kill or a full disk leaves the last version intact.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

namespace fecsim {

struct OutputBusy : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class OutputFile {
 public:
  // Takes the lock, and leaves the file itself alone. A symbolic link is followed. Throws InputError if the file
  // cannot be written without harm to the command's `inputs`, and OutputBusy if another process has it.
  OutputFile(const std::filesystem::path& name, std::span<const std::filesystem::path> inputs);
  ~OutputFile();

  bool exists() const { return std::filesystem::exists(target_); }
  // Keeps the permissions. On failure it throws std::runtime_error, and the file is as it was.
  void replace(std::span<const char> bytes) const;

 private:
  class Lock;

  std::filesystem::path beside(const std::string& suffix) const;
  void require_apart_from(std::span<const std::filesystem::path> inputs) const;

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::unique_ptr<Lock> lock_;
};

}  // namespace fecsim
