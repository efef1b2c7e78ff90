#include "codes/core/remark.hpp"

namespace fecsim {
namespace {
std::function<void(const std::string&)> remark_listener;
}  // namespace

void remark(const std::string& place, const std::string& text) {
  if (remark_listener) remark_listener(place.empty() ? text : place + ": " + text);
}

void listen_for_remarks(std::function<void(const std::string&)> listener) { remark_listener = std::move(listener); }

}  // namespace fecsim
