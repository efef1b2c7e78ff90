// Input that is accepted, but may not mean what its author meant.
#pragma once

#include <functional>
#include <string>

namespace fecsim {

// Says "place: text" to whoever listens. Nobody does, until a program sets a listener before it starts any thread.
void remark(const std::string& place, const std::string& text);
using RemarkListener = std::function<void(const std::string&)>;
// Gives back the one that it replaces.
RemarkListener listen_for_remarks(RemarkListener listener);

}  // namespace fecsim
