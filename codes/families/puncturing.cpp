#include "codes/families/puncturing.hpp"

#include <boost/algorithm/string.hpp>

namespace fecsim {
namespace {

// One text may hold them all, as in "110,101", "[1 1 0; 1 0 1]" or "1 1 1 0 0 1".
Texts pieces_of(std::string text) {
  boost::replace_all(text, "],", ";");
  boost::replace_all(text, ", ", ",");
  std::erase_if(text, boost::is_any_of("[]"));
  boost::trim(text);
  const char* const between = boost::contains(text, ";") ? ";" : boost::contains(text, ",") ? "," : " ";
  Texts pieces;
  return boost::split(pieces, text, boost::is_any_of(between), boost::token_compress_on);
}

Texts rows_of_pattern(const Arguments& arguments, size_t streams) {
  Texts given = arguments.texts("puncture");
  if (given.size() == 1) given = pieces_of(given[0]);
  for (std::string& row : given) {
    boost::erase_all(row, ".0");  // NumPy's arrays hold floats unless told otherwise
    std::erase_if(row, boost::is_any_of(" ,"));
  }
  if (given.size() == streams) return given;
  if (std::ranges::any_of(given, [](const std::string& row) { return row.size() != 1; })) {
    arguments.refuse("puncture",
                     "there are {} streams, and {} strings; give one for each, or a flat list such as [1, 1, 1, 0]",
                     streams, given.size());
  }
  std::string flat;
  for (const std::string& digits : given) flat += digits;
  if (flat.size() % streams != 0 || flat.empty())
    arguments.refuse("puncture", "there are {} streams, and {} digits do not make whole steps of them", streams,
                     flat.size());
  Texts rows(streams);
  for (size_t i = 0; i < flat.size(); ++i) rows[i % streams] += flat[i];
  return rows;
}

}  // namespace

Puncturing puncturing_from(Arguments& arguments, size_t streams) {
  if (!arguments.has("puncture")) return {(1U << streams) - 1};
  const Texts rows = rows_of_pattern(arguments, streams);
  Puncturing puncturing(std::max<size_t>(rows[0].size(), 1));
  for (size_t j = 0; j < streams; ++j) {
    if (rows[j].size() != puncturing.size() || rows[j].find_first_not_of("01") != std::string::npos) {
      arguments.refuse(fmt::format("puncture[{}]", j),
                       R"("{:.40}" is not {} digits that are 1 for a bit that is sent and 0 for another)", rows[j],
                       puncturing.size());
    }
    for (size_t step = 0; step < puncturing.size(); ++step) puncturing[step] |= uint32_t{rows[j][step] == '1'} << j;
  }
  size_t sent = 0;
  for (const uint32_t column : puncturing) sent += std::popcount(column);
  if (sent < puncturing.size())
    arguments.refuse("puncture", "{} message bits would be sent as {}; send at least as many", puncturing.size(), sent);
  arguments.set("puncture", rows);
  return puncturing;
}

}  // namespace fecsim
