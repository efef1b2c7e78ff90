// The system's files, with its errors as exceptions.
#pragma once

#include <sys/types.h>
#include <unistd.h>

#include <cerrno>
#include <span>
#include <system_error>
#include <utility>

namespace fecsim {

inline constexpr mode_t kNewFileMode = 0666;

inline int or_errno(ssize_t status) {
  if (status < 0) throw std::system_error(errno, std::generic_category());
  return static_cast<int>(status);
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(or_errno(number)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  operator int() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

inline void write_all(int descriptor, std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    bytes = bytes.subspan(or_errno(written));
  }
}

}  // namespace fecsim
