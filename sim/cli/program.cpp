// Turns what a command throws into a message and an exit status.
#include <csignal>
#include <cstdio>
#include <mutex>
#include <new>
#include <set>

#include "codes/core/error.hpp"
#include "codes/core/remark.hpp"
#include "fecsim/run.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

// A code may be made many times, and a sweep may make many alike.
void warn_once(const std::string& text) {
  constexpr size_t kMostShown = 8;
  static std::mutex mutex;
  static std::set<std::string> shown;
  const std::lock_guard lock(mutex);
  if (shown.size() > kMostShown || !shown.insert(text).second) return;
  warn(std::array{shown.size() > kMostShown ? std::string("further remarks on the input are not shown") : text});
}

Exit run_and_report(const std::vector<std::string>& arguments) {
  try {
    const Exit status = dispatch(arguments);
    flush_output();
    return status;
  } catch (const InputError& error) {
    tell(error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    std::fputs("fecsim: out of memory\n", stderr);
    return Exit::unfinished;
  } catch (const std::exception& error) {
    tell(error.what());
    return Exit::unfinished;
  }
}

}  // namespace

int run_program(int argc, char** argv) {
  // A write beyond the limit on file size then fails like one to a full disk, and can be cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  listen_for_remarks(warn_once);
  return static_cast<int>(run_and_report({argv + 1, argv + argc}));
}

}  // namespace fecsim
