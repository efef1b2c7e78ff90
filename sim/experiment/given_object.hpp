// A code or channel as it may be given: JSON, a file's name, or the short form.
#pragma once

#include "sim/experiment/short_form.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::experiment {

// Turns a short form or a file name into its object. Returns the folder of the files which that object names.
template <class Family>
std::filesystem::path spell_out(Json& json, const std::vector<Family>& families, const std::string& place,
                                const std::filesystem::path& folder) {
  if (!json.as<std::string>()) return folder;
  const std::string text = *json.as<std::string>();
  if (!names_file(text, families, folder)) {
    json = parse_short_form(text, place);
    return folder;
  }
  json = read_named_file(place, folder, text, [](const auto& file) { return parse_json(read_text_file(file)); });
  return folder_of(folder / text);
}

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
