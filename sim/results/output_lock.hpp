// Keeps an output to one process, even among the machines of a shared disk, whose locks may hold on one machine only.
// The lock file names its owner, who touches it while alive. One that has fallen silent is taken over.
#pragma once

#include <filesystem>
#include <functional>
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
  // `clear_up_after` gets the token of an owner who was killed, while the lock still records that.
  OutputLock(std::filesystem::path file, const std::string& output,
             const std::function<void(const std::string&)>& clear_up_after);
  ~OutputLock();
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;

  // False once another process has taken over, as it may while this one is suspended.
  bool is_held() const;
  // Hexadecimal digits that set this owner's files apart.
  const std::string& token() const { return token_; }

 private:
  std::filesystem::path file_;
  std::string token_;
  int descriptor_ = -1;
  std::jthread heartbeat_;
};

}  // namespace fecsim
