// A quick pass over JSON before the parser's. It respells what JSON forbids but can mean only one thing, and keeps
// from the parser, which is slow by the byte, what needs no parsing.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim::text {

struct StrictJson {
  std::string text;
  size_t values = 0;
  // Long strings with no escapes, by their number among all strings and keys. In `text` they are empty.
  std::map<size_t, std::string_view> lifted;
  // Offsets in `text` and in the original, from which on the two run together.
  std::vector<std::pair<size_t, size_t>> anchors{{0, 0}};

  size_t original_offset(size_t offset) const;
};

// Drops a title, comments, trailing commas and no-break spaces, and respells 1., .5, +1 and True. Whatever else is
// wrong is left for the parser to find; where that is sure to refuse, the text ends.
StrictJson strict_json(std::string_view text);

}  // namespace fecsim::text
