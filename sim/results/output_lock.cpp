#include "sim/results/output_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include <chrono>
#include <condition_variable>
#include <optional>
#include <random>
#include <sstream>

#include "sim/results/descriptor.hpp"

namespace fecsim {
namespace {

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

OutputLock::OutputLock(std::filesystem::path file, const std::string& output,
                       const std::function<void(const std::string&)>& clear_up_after)
    : file_(std::move(file)), token_(fmt::format("{:08x}", std::random_device()())) {
  while (descriptor_ < 0) {
    Descriptor opened(open(file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, kNewFileMode));
    // Any other failure means a file system with no locks, as on some clusters.
    const bool is_locked = flock(opened, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno == EWOULDBLOCK) refuse_as_busy(output, owner_in(opened).host);
    const LockOwner before = owner_in(opened);
    const bool may_be_alive = !before.token.empty() && !(is_locked && before.host == this_host());
    const bool is_free = !may_be_alive || stays_untouched(file_, before);
    if (!still_named(opened, file_)) continue;
    if (!is_free) refuse_as_busy(output, before.host);
    if (!before.token.empty()) clear_up_after(before.token);

    try {
      // Only the first line is read, so a longer one before it does no harm.
      write_all(opened, fmt::format("{} {}\n", token_, this_host()));
      or_errno(fsync(opened));
    } catch (const std::system_error&) {
      unlink(file_.c_str());
      throw;
    }
    descriptor_ = opened.release();
  }
  try {
    heartbeat_ = std::jthread(keep_touching, descriptor_);
  } catch (const std::system_error&) {
    // With no thread to spare, the worst that can come is to be taken over.
  }
}

// The name goes while the lock is still held, so whoever wins the old file next sees that it is stale.
OutputLock::~OutputLock() {
  heartbeat_ = {};
  if (is_held()) unlink(file_.c_str());
  close(descriptor_);
}

// A lock that was only deleted still names this owner. One that was taken over and then given up does not.
bool OutputLock::is_held() const { return owner_named_by(file_).value_or(owner_in(descriptor_)).token == token_; }

}  // namespace fecsim
