// Keeps an output to one process, even among the machines of a shared disk, whose locks may hold on one machine only.
// The lock file names its owner, who touches it while alive. One that has fallen silent is taken over.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <thread>

namespace fecsim {

struct OutputBusy : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class OutputLock {
 public:
  // Throws OutputBusy, which speaks of `output`, if a live process has it, and std::system_error if it cannot be made.
  OutputLock(std::filesystem::path file, const std::string& output);
  ~OutputLock();
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;

  // False once another process has taken over, as it may while this one is suspended.
  bool is_held() const;
  // Hexadecimal digits that set this owner's files apart.
  const std::string& token() const { return token_; }
  // That of an owner who was killed, or "".
  const std::string& token_before() const { return token_before_; }

 private:
  std::filesystem::path file_;
  std::string token_;
  std::string token_before_;
  int descriptor_ = -1;
  std::jthread heartbeat_;
};

}  // namespace fecsim
