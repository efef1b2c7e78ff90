#include "sim/results/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "codes/core/error.hpp"
#include "sim/results/descriptor.hpp"

namespace fecsim {
namespace {

namespace fs = std::filesystem;

// Unlike fs::canonical, this also follows a link to a file that is yet to be made.
fs::path follow_links(fs::path path) {
  while (fs::is_symlink(path)) path = path.parent_path() / fs::read_symlink(path);
  return fs::absolute(path);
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
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG) throw std::runtime_error(name.string() + ": " + message);
    throw InputError(name.string(), message);
  }
}

fs::path OutputFile::beside(const std::string& suffix) const {
  return target_.parent_path() / fmt::format(".{}.{}", target_.filename().string(), suffix);
}

// The lock is made and removed too.
void OutputFile::require_apart_from(std::span<const fs::path> inputs) const {
  for (const fs::path& written : {target_, beside("lock")}) {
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
  const OutputLock& held = lock_.emplace(beside("lock"), name_.string(),
                                         [&](const std::string& token) { unlink(beside(token + ".new").c_str()); });
  // No two owners share a draft, so even if both were to save, each would put a whole file in place.
  draft_ = beside(held.token() + ".new");
}

void OutputFile::replace(std::span<const char> bytes) const {
  try {
    Descriptor file(open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode));
    copy_permissions(target_, file);
    write_all(file, bytes);
    or_errno(fsync(file));
    or_errno(close(file.release()));
    if (!lock_->is_held()) {
      unlink(draft_.c_str());
      throw std::runtime_error(
          fmt::format("{}: another run has taken this file over, so this one stops without saving", name_.string()));
    }
    or_errno(rename(draft_.c_str(), target_.c_str()));
  } catch (const std::system_error& error) {
    unlink(draft_.c_str());
    throw std::runtime_error(fmt::format("{}: cannot save {} bytes: {}; {}", name_.string(), bytes.size(),
                                         error.code().message(),
                                         exists() ? "the last checkpoint is intact" : "nothing was written"));
  }
  sync_folder(target_.parent_path());
}

}  // namespace fecsim
