#include "sim/experiment/open_pair.hpp"

#include <fmt/ranges.h>

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/given_object.hpp"
#include "sim/experiment/grid.hpp"

namespace fecsim {

using namespace experiment;

namespace {

bool accepts_code(const std::string& code) {
  try {
    return parse_codec(code).code != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

OpenPair::OpenPair(const std::string& code, const std::string& channel, const std::string& name) {
  const auto keep = [&](Json& json, const std::string&, const std::filesystem::path& folder) {
    if (folder_.empty()) folder_ = folder;
    return json;
  };
  code_ = with_object(code, "code", code_families(), keep);
  channel_ = with_object(channel, "channel", channel_families(), keep);

  Names open;
  std::string given;
  for (const auto& [owner, prefix] : {std::pair(Owner::channel, "channel."), std::pair(Owner::code, "code."),
                                      std::pair(Owner::decoder, "decoder.")}) {
    // A code that is not whole cannot say what its default decoder is.
    if (owner == Owner::decoder && code_.find("decoder") == nullptr && !accepts_code(code)) break;
    for (const Parameter& parameter : description_of(owner, code).parameters) {
      if (sweeping_of(parameter) != Sweeping::ranges) continue;
      const bool is_named = lower_case(name) == parameter.name || lower_case(name) == prefix + parameter.name;
      const bool is_given = object_of(owner).find(parameter.name) != nullptr;
      if (!is_given) open.push_back(prefix + parameter.name);
      if (is_named && is_given) given = prefix + parameter.name;
      if (!is_named || is_given) continue;
      parameter_ = &parameter;
      owner_ = owner;
      return;
    }
    if (!given.empty()) throw InputError("--for", fmt::format("{} is given a value; leave it out", given));
  }
  throw InputError("--for", fmt::format(R"(no numeric parameter is called "{}"; those left out are {})", name,
                                        open.empty() ? "none" : fmt::to_string(fmt::join(open, ", "))));
}

Json& OpenPair::object_of(Owner owner) {
  return owner == Owner::channel ? channel_ : owner == Owner::code ? code_ : *code_.find("decoder");
}

// The decoder becomes an object, so that it can take a value.
const Description& OpenPair::description_of(Owner owner, const std::string& code_text) {
  if (owner == Owner::channel) return family_of(channel_families(), channel_, "channel", "channel").description;
  if (owner == Owner::code) return family_of(code_families(), code_, "code", "code").description;
  if (code_.find("decoder") == nullptr) code_.set("decoder", {parse_codec(code_text).decoder_name});
  Json& decoder = object_of(owner);
  if (const auto* text = decoder.as<std::string>()) decoder = parse_short_form(std::string(*text), "code.decoder");
  return family_of(decoder_families(), decoder, "code.decoder", "decoder").description;
}

Plan OpenPair::plan_at(double value, Method method) const {
  OpenPair filled = *this;
  const bool is_whole = parameter_->kind == Parameter::Kind::integer;
  filled.object_of(owner_).set(parameter_->name,
                               {Json::Number{is_whole ? fmt::format("{:.0f}", value) : fmt::to_string(value)}});
  filled.code_.set("method", {name_of(method)});
  Plan plan = parse_experiment(
      fmt::format(R"({{"codes": [{}], "channels": [{}]}})", to_text(filled.code_), to_text(filled.channel_)), folder_);
  if (plan.curves.size() > 1 || plan.curves[0].points.size() > 1)
    refuse("the code or the channel is swept; give each other parameter one value");
  return plan;
}

}  // namespace fecsim
