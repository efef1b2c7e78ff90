#include "sim/results/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <optional>
#include <random>
#include <span>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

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

void write_all(int descriptor, std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    bytes = bytes.subspan(or_errno(written));
  }
}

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

constexpr std::chrono::seconds kHeartbeat{2};
constexpr std::chrono::seconds kSilenceOfTheDead = 3 * kHeartbeat;

struct LockOwner {
  std::string token;
  std::string host;
  std::pair<int64_t, int64_t> last_touch;

  friend bool operator==(const LockOwner&, const LockOwner&) = default;
};

std::string this_host() {
  utsname names{};
  uname(&names);
  return names.nodename;
}

LockOwner owner_in(int descriptor) {
  std::string text(256, '\0');
  text.resize(std::max<ssize_t>(0, pread(descriptor, text.data(), text.size(), 0)));
  std::istringstream words(text);
  LockOwner owner;
  words >> owner.token >> std::ws;
  std::getline(words, owner.host);
  // The token becomes part of a file's name.
  if (owner.token.find_first_not_of("0123456789abcdef") != std::string::npos) return {};
  if (struct stat status{}; fstat(descriptor, &status) == 0)
    owner.last_touch = {status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
  return owner;
}

// Only opening it anew makes NFS ask its server.
std::optional<LockOwner> owner_named_by(const std::filesystem::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0) return {};
  return owner_in(Descriptor(descriptor));
}

// It looks for a change and not at the age, since the machines' clocks may differ.
bool stays_untouched(const std::filesystem::path& file, const LockOwner& owner) {
  const auto end = std::chrono::steady_clock::now() + kSilenceOfTheDead;
  while (std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    if (owner_named_by(file) != owner) return false;
  }
  return true;
}

bool still_named(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_dev == named.st_dev &&
         opened.st_ino == named.st_ino;
}

void keep_touching(const std::stop_token& stop, int descriptor) {
  std::mutex mutex;
  std::unique_lock held(mutex);
  std::condition_variable_any sleeper;
  while (!sleeper.wait_for(held, stop, kHeartbeat, [&] { return stop.stop_requested(); }))
    futimens(descriptor, nullptr);
}

[[noreturn]] void refuse_as_busy(const std::string& output, const std::string& host) {
  throw OutputBusy(fmt::format("{}: another run{} is writing this file; wait for it, or choose another output with -o",
                               output, host.empty() || host == this_host() ? "" : ", on " + host + ","));
}

}  // namespace

// Keeps an output to one process, even among the machines of a shared disk, whose locks may hold on one machine only.
// The lock file names its owner, who touches it while alive. One that has fallen silent is taken over. It is a side
// file because each replacement makes the output a new file.
class OutputFile::Lock {
 public:
  explicit Lock(const OutputFile& output) : file_(output.beside("lock")) {
    while (descriptor_ < 0) try_to_take(output);
    try {
      heartbeat_ = std::jthread(keep_touching, descriptor_);
    } catch (const std::system_error&) {
      // With no thread to spare, the worst that can come is to be taken over.
    }
  }

  // The name goes while the lock is still held, so whoever wins the old file next sees that it is stale.
  ~Lock() {
    heartbeat_ = {};
    if (is_held()) unlink(file_.c_str());
    close(descriptor_);
  }

  // False once another process has taken over, as it may while this one is suspended. A lock that was only deleted
  // still names this owner. One that was taken over and then given up does not.
  bool is_held() const { return owner_named_by(file_).value_or(owner_in(descriptor_)).token == token; }

  // No two owners share a draft, so even if both were to save, each would put a whole file in place.
  const std::string token = fmt::format("{:08x}", std::random_device()());

 private:
  void try_to_take(const OutputFile& output) {
    Descriptor opened(open(file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, kNewFileMode));
    // Any other failure means a file system with no locks, as on some clusters.
    const bool is_locked = flock(opened, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno == EWOULDBLOCK) refuse_as_busy(output.name_, owner_in(opened).host);
    const LockOwner before = owner_in(opened);
    const bool may_be_alive = !before.token.empty() && !(is_locked && before.host == this_host());
    const bool is_free = !may_be_alive || stays_untouched(file_, before);
    if (!still_named(opened, file_)) return;
    if (!is_free) refuse_as_busy(output.name_, before.host);
    // A killed owner's draft goes while the lock still records its name.
    if (!before.token.empty()) unlink(output.beside(before.token + ".new").c_str());
    try {
      // Only the first line is read, so a longer one before it does no harm.
      write_all(opened, fmt::format("{} {}\n", token, this_host()));
      or_errno(fsync(opened));
    } catch (const std::system_error&) {
      unlink(file_.c_str());
      throw;
    }
    descriptor_ = opened.release();
  }

  fs::path file_;
  int descriptor_ = -1;
  std::jthread heartbeat_;
};

OutputFile::~OutputFile() = default;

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
    lock_ = std::make_unique<Lock>(*this);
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

void OutputFile::replace(std::span<const char> bytes) const {
  const fs::path draft = beside(lock_->token + ".new");
  try {
    Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode));
    copy_permissions(target_, file);
    write_all(file, bytes);
    or_errno(fsync(file));
    or_errno(close(file.release()));
    if (!lock_->is_held()) {
      unlink(draft.c_str());
      throw std::runtime_error(
          fmt::format("{}: another run has taken this file over, so this one stops without saving", name_.string()));
    }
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
