// A code or channel as a command's argument gives it: JSON, a file's name, or the short form.
#pragma once

#include "sim/experiment/short_form.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::experiment {

// Calls `use(json, place, folder)` with the object that `text` stands for.
template <class Family, class Use>
auto with_object(const std::string& text, const std::string& noun, const std::vector<Family>& families,
                 const Use& use) {
  ReadingQuota quota;
  const bool is_json = trimmed(text).find_first_of("{[") == 0;
  if (!is_json && names_file(text, families)) {
    return within(text, [&] {
      Json json = parse_json(read_text_file(text));
      return use(json, "", folder_of(text));
    });
  }
  Json json = is_json ? parse_json(text, noun) : parse_short_form(text, noun);
  return use(json, noun, {});
}

}  // namespace fecsim::experiment
