#include "sim/results/output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;

int or_errno(ssize_t status) {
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

// Unlike fs::canonical, this also follows a link to a file that is yet to be made.
fs::path follow_links(fs::path path) {
  while (fs::is_symlink(path)) path = path.parent_path() / fs::read_symlink(path);
  return fs::absolute(path);
}

bool still_named(int descriptor, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  or_errno(fstat(descriptor, &opened));
  return stat(path.c_str(), &named) == 0 && opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

void write_all(int descriptor, std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    bytes = bytes.subspan(or_errno(written));
  }
}

// Not every file system has owners and modes, and the results matter more than either.
void copy_permissions(const fs::path& from, int to) {
  struct stat old {};
  if (stat(from.c_str(), &old) != 0) return;
  if (fchown(to, old.st_uid, old.st_gid) != 0) std::ignore = fchown(to, static_cast<uid_t>(-1), old.st_gid);
  fchmod(to, old.st_mode & ACCESSPERMS);
}

// Makes a rename last through a power cut, where the file system can.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

OutputFile::OutputFile(const fs::path& name, std::span<const fs::path> inputs) : name_(name) {
  if (name.empty()) throw InputError("--output", "the name is empty");
  try {
    const fs::file_status status = fs::status(name);  // refuses a loop of links
    if (fs::is_directory(status) || !name.has_filename()) {
      throw InputError(name.string(), "the output is a folder; give the name of a file");
    }
    if (fs::exists(status) && !fs::is_regular_file(status)) {
      throw InputError(name.string(), "the output is a device, pipe or socket; give the name of an ordinary file");
    }
    target_ = follow_links(name);
    require_apart_from(inputs);
    or_errno(access(target_.parent_path().c_str(), W_OK));
    if (fs::exists(status)) or_errno(access(target_.c_str(), W_OK));
    lock();
  } catch (const std::system_error& error) {
    const int cause = error.code().value();
    const std::string message = fmt::format("cannot write the output: {}; choose another with -o",
                                            cause == ENOENT ? "its folder does not exist" : std::strerror(cause));
    if (cause == ENOSPC || cause == EDQUOT) throw std::runtime_error(name.string() + ": " + message);
    throw InputError(name.string(), message);
  }
}

// The name goes while the lock is still held, so whoever wins the old file next sees that it is stale.
OutputFile::~OutputFile() {
  unlink(lock_file_.c_str());
  close(lock_);
}

fs::path OutputFile::beside(const char* suffix) const {
  return target_.parent_path() / fmt::format(".{}.{}", target_.filename().string(), suffix);
}

// The side files are made and removed too.
void OutputFile::require_apart_from(std::span<const fs::path> inputs) const {
  for (const fs::path& written : {target_, beside("new"), beside("lock")}) {
    for (const fs::path& input : inputs) {
      if (std::error_code missing; !fs::equivalent(written, input, missing)) continue;
      throw InputError(
          name_.string(),
          fmt::format("writing this would destroy the input {}; choose another output with -o", input.string()));
    }
  }
}

// The lock is on a side file because each replacement makes the output a new file.
void OutputFile::lock() {
  lock_file_ = beside("lock");
  while (lock_ < 0) {
    Descriptor file(open(lock_file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, kNewFileMode));
    // Any other failure means a file system with no locks, as on some clusters, where a run must still be possible.
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw std::runtime_error(fmt::format(
          "{}: another run is writing this file; wait for it, or choose another output with -o", name_.string()));
    }
    if (still_named(file, lock_file_)) lock_ = file.release();
  }
}

void OutputFile::replace(std::span<const char> bytes) const {
  // The name is fixed, so that what a killed run leaves is cleared by the next.
  const fs::path draft = beside("new");
  try {
    unlink(draft.c_str());
    Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode));
    copy_permissions(target_, file);
    write_all(file, bytes);
    or_errno(fsync(file));
    or_errno(close(file.release()));
    or_errno(rename(draft.c_str(), target_.c_str()));
  } catch (const std::system_error& error) {
    unlink(draft.c_str());
    throw std::runtime_error(fmt::format("{}: cannot save {} bytes: {}; {}", name_.string(), bytes.size(),
                                         error.code().message(),
                                         exists() ? "the last checkpoint is intact" : "nothing was written"));
  }
  sync_folder(target_.parent_path());
}

}  // namespace fecsim
