// Input that is accepted, but may not mean what its author meant.
#pragma once

#include <functional>
#include <string>

namespace fecsim {

// Says "place: text" to whoever listens. Nobody does, until a program sets a listener before it starts any thread.
void remark(const std::string& place, const std::string& text);
void listen_for_remarks(std::function<void(const std::string&)> listener);

// Runs `work`, and drops the remarks that it makes on this thread.
void without_remarks(const std::function<void()>& work);

}  // namespace fecsim
