#include "sim/experiment/open_pair.hpp"

#include <fmt/ranges.h>

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/given_object.hpp"
#include "sim/experiment/grid.hpp"

namespace fecsim {

using namespace experiment;

namespace {

// A numeric parameter, and the object that has it.
struct Slot {
  std::string path;
  Json* owner;
  const Parameter* parameter;

  bool is_given() const { return owner->find(lower_case(parameter->name)) != nullptr; }
  bool is_nested() const { return std::ranges::count(path, '.') > 1; }
  bool is_called(const std::string& name) const { return lower_case("." + path).ends_with(lower_case("." + name)); }
};
using Slots = std::vector<Slot>;

// A short form becomes an object, so that it can take a value. Lists and files are left to the experiment's reader.
template <class Family>
void add_slots(Json& json, const std::vector<Family>& families, const char* noun, const std::string& path,
               Slots& slots) {
  const auto* text = json.as<std::string>();
  if (text != nullptr && !names_file(*text, families)) json = parse_short_form(std::string(*text), path);
  if (json.as<Json::Object>() == nullptr) return;
  if (std::ranges::count(path, '.') > static_cast<int64_t>(kMaxNesting) + 1) return;
  for (const Parameter& parameter : family_of(families, json, path, noun).description.parameters) {
    const std::string place = place_of(path, parameter.name);
    if (sweeping_of(parameter) == Sweeping::ranges) slots.push_back({place, &json, &parameter});
    Json* given = json.find(parameter.name);
    if (given == nullptr) continue;
    if (parameter.kind == Parameter::Kind::code) add_slots(*given, families, noun, place, slots);
    auto* parts = given->as<Json::List>();
    const bool has_parts = parameter.kind == Parameter::Kind::codes || parameter.kind == Parameter::Kind::channels;
    for (size_t i = 0; has_parts && parts != nullptr && i < parts->size(); ++i)
      add_slots((*parts)[i], families, noun, place_of(place, i), slots);
  }
  if (Json* decoder = json.find("decoder"))
    add_slots(*decoder, decoder_families(), "decoder", path == "code" ? "decoder" : place_of(path, "decoder"), slots);
}

Slots slots_of(Json& code, Json& channel) {
  Slots slots;
  add_slots(channel, channel_families(), "channel", "channel", slots);
  add_slots(code, code_families(), "code", "code", slots);
  slots.push_back({"code.passes", &code, &passes_parameter()});
  return slots;
}

// The channel's, the code's or its decoder's, in that order.
const Slot* own_slot(const Slots& slots, const std::string& name) {
  const auto found =
      std::ranges::find_if(slots, [&](const Slot& slot) { return !slot.is_nested() && slot.is_called(name); });
  return found != slots.end() ? &*found : nullptr;
}

const Slot& nested_slot(const Slots& slots, const std::string& name) {
  Names open;
  Names called;
  const Slot* chosen = nullptr;
  for (const Slot& slot : slots) {
    if (!slot.is_given()) open.push_back(slot.path);
    if (!slot.is_called(name)) continue;
    if (!slot.is_given()) called.push_back(slot.path);
    if (!slot.is_given() || chosen == nullptr) chosen = &slot;
  }
  if (called.size() > 1)
    throw InputError("--for", fmt::format(R"("{}" may be {}; name one)", name, fmt::join(called, " or ")));
  if (chosen != nullptr) return *chosen;
  throw InputError("--for", fmt::format(R"(no numeric parameter is called "{}"; those left out are {})", name,
                                        open.empty() ? "none" : fmt::to_string(fmt::join(open, ", "))));
}

// A code that is not whole cannot say what it is.
std::optional<std::string> default_decoder_of(const std::string& code) {
  try {
    return parse_codec(code).decoder_name;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

OpenPair::OpenPair(const std::string& code, const std::string& channel, const std::string& name) {
  const auto keep = [&](Json& json, const std::string&, const std::filesystem::path& folder) {
    if (folder_.empty()) folder_ = folder;
    return std::make_unique<Json>(json);
  };
  code_ = with_object(code, "code", code_families(), keep);
  channel_ = with_object(channel, "channel", channel_families(), keep);
  family_of(channel_families(), *channel_, "channel", "channel");
  family_of(code_families(), *code_, "code", "code");
  code_->set("method", {name_of(Method::direct)});
  std::erase_if(*code_->as<Json::Object>(), [](const Member& member) { return lower_case(member.key) == "channels"; });

  Slots slots = slots_of(*code_, *channel_);
  const auto is_in_named_decoder = [&](const Slot& slot) {
    return slot.path.find(".decoder.") != std::string::npos && slot.is_called(name);
  };
  if (own_slot(slots, name) == nullptr && code_->find("decoder") == nullptr &&
      std::ranges::none_of(slots, is_in_named_decoder)) {
    const Json without = *code_;
    if (const std::optional<std::string> decoder = default_decoder_of(code)) code_->set("decoder", {*decoder});
    slots = slots_of(*code_, *channel_);
    // The default may change with a parameter of a part, so it is not fixed then.
    if (own_slot(slots, name) == nullptr && nested_slot(slots, name).is_nested()) {
      *code_ = without;
      slots = slots_of(*code_, *channel_);
    }
  }
  const Slot* own = own_slot(slots, name);
  const Slot& slot = own != nullptr ? *own : nested_slot(slots, name);
  if (slot.is_given()) throw InputError("--for", fmt::format("{} is given a value; leave it out", slot.path));
  owner_ = slot.owner;
  parameter_ = slot.parameter;
  name_ = slot.is_nested() ? slot.path : parameter_->name;
  is_of_channel_ = slot.path.starts_with("channel.");
}

Plan OpenPair::plan_at(double value) const {
  const bool is_whole = parameter_->kind == Parameter::Kind::integer;
  owner_->set(lower_case(parameter_->name),
              {Json::Number{is_whole ? fmt::format("{:.0f}", value) : fmt::to_string(value)}});
  Plan plan = parse_experiment(
      fmt::format(R"({{"codes": [{}], "channels": [{}]}})", to_text(*code_), to_text(*channel_)), folder_);
  if (plan.curves.size() > 1 || plan.curves[0].points.size() > 1 || plan.curves[0].range)
    refuse("the code or the channel is swept; give each other parameter one value");
  return plan;
}

}  // namespace fecsim
