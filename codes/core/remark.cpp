#include "codes/core/remark.hpp"

#include <utility>

namespace fecsim {
namespace {
RemarkListener remark_listener;
}  // namespace

void remark(const std::string& place, const std::string& text) {
  if (remark_listener) remark_listener(place.empty() ? text : place + ": " + text);
}

RemarkListener listen_for_remarks(RemarkListener listener) {
  return std::exchange(remark_listener, std::move(listener));
}

}  // namespace fecsim
