// The name of a code, decoder or channel in a form that outlasts the files that it names.
#pragma once

#include <string>

namespace fecsim::python {

// `text` itself if it names no file, or else JSON with the files' contents. `noun` is "code", "decoder" or "channel".
std::string self_contained(const std::string& text, const std::string& noun);

}  // namespace fecsim::python
