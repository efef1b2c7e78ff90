// A JSON object bound to the description of a code, decoder or channel: every combination of its sweeps.
#pragma once

#include "codes/core/arguments.hpp"
#include "sim/experiment/sweep.hpp"
#include "sim/text/fields.hpp"

namespace fecsim::experiment {

struct Setting {
  const Parameter* parameter;
  Sweep sweep;
};

struct Grid {
  const Description* description;
  std::string place;
  std::vector<Setting> settings = {};  // as written
  ChannelHints channel = {};

  // A double, which cannot overflow and is exact for every size that is allowed.
  double size() const;
  // Of its matrices, lists and traces.
  size_t table_entries() const;
  // One combination, with the defaults. The last setting changes fastest. This makes any nested codes.
  Arguments arguments(size_t index) const;
  // The same without the defaults that follow from other values, which would only clutter a label.
  Arguments given(size_t index) const;
  // Refuses a list or a range.
  void require_single() const;
};

// How far inside other codes an object stands, and on what channel.
struct Nesting {
  size_t depth = 0;
  std::shared_ptr<size_t> codes_read = std::make_shared<size_t>(0);  // under the outermost one
  ChannelHints channel = {};
  std::shared_ptr<bool> follows_channel = std::make_shared<bool>(false);  // set once a default there does
  bool is_channel = false;                                                // only there can a range be left open
};

// `other_keys` are left to the caller. File names in `json` are replaced by what the files hold.
Grid read_grid(const Description& description, Json& json, const std::string& place, const Names& other_keys,
               const std::filesystem::path& folder, const Nesting& nesting = {});

// The family that a JSON string names. `noun` is "code", "decoder" or "channel".
template <class Family>
const Family& family_named(const std::vector<Family>& families, const Json& name, const std::string& place,
                           std::string_view noun) {
  Names names;
  for (const Family& family : families) names.push_back(family.description.name);
  return families[read_choice(name, place, names, noun)];
}

// The family that an object's "type" names.
template <class Family>
const Family& family_of(const std::vector<Family>& families, const Json& json, const std::string& place,
                        std::string_view noun) {
  const Json* type = json.as<Json::Object>() ? json.find("type") : nullptr;
  if (!type) {
    refuse_kind(json, place,
                fmt::format(R"(a {} with a "type", such as {})", noun, families.front().description.example));
  }
  return family_named(families, *type, place_of(place, "type"), noun);
}

}  // namespace fecsim::experiment
