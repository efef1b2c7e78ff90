// A code or channel on the command line.
#pragma once

#include <algorithm>
#include <climits>
#include <filesystem>

#include "sim/text/json.hpp"
#include "sim/text/text.hpp"

namespace fecsim::experiment {

using namespace text;

// `hamming:r=3,decoder=ml` as an object. A value in brackets, braces or double quotes is JSON, and a name with no
// value is a flag that is on.
Json parse_short_form(std::string_view text, const std::string& place);

// A family's name wins over a file of the same name, which can be written ./golay.
template <class Family>
bool names_file(const std::string& text, const std::vector<Family>& families,
                const std::filesystem::path& folder = {}) {
  if (text.size() > PATH_MAX) return false;
  const std::string head = lower_case(trimmed(text.substr(0, text.find(':'))));
  if (std::ranges::any_of(families, [&](const Family& family) { return family.description.name == head; }))
    return false;
  std::error_code ignored;
  const bool like_path = head.find('=') == std::string::npos && head.find_first_of("./") != std::string::npos;
  return like_path || std::filesystem::exists(folder / text, ignored);
}

}  // namespace fecsim::experiment
