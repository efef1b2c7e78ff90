#include "codes/core/remark.hpp"
#include "codes/core/error.hpp"

#include <utility>

namespace fecsim {
namespace {
std::function<void(const std::string&)> remark_listener;
thread_local bool remarks_are_dropped = false;
thread_local int takers_as_written = 0;
}  // namespace

void remark(const std::string& place, const std::string& text) {
  if (remark_listener && !remarks_are_dropped) remark_listener(place.empty() ? text : place + ": " + text);
}

void listen_for_remarks(std::function<void(const std::string&)> listener) { remark_listener = std::move(listener); }

void doubt(const std::string& place, const std::string& text) {
  if (takers_as_written == 0) throw InputError(place, text);
}

AsWritten::AsWritten() { ++takers_as_written; }
AsWritten::~AsWritten() { --takers_as_written; }

void without_remarks(const std::function<void()>& work) {
  struct Restorer {
    bool before;
    ~Restorer() { remarks_are_dropped = before; }
  };
  const Restorer restorer{std::exchange(remarks_are_dropped, true)};
  work();
}

}  // namespace fecsim
