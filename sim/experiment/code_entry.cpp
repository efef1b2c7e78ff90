#include "sim/experiment/code_entry.hpp"

#include "codes/combine/make_decoder.hpp"
#include "codes/combine/registry.hpp"
#include "codes/combine/staircase.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/nested_code.hpp"
#include "sim/experiment/value.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

// A name, or an object with parameters.
DecoderEntry read_decoder(Json& json, const std::string& place, const std::filesystem::path& folder) {
  const bool is_object = json.as<Json::Object>() != nullptr;
  const DecoderFamily& family = is_object ? family_of(decoder_families(), json, place, "decoder")
                                          : family_named(decoder_families(), json, place, "decoder");
  Json no_parameters{Json::Object{}};
  return {&family, read_grid(family.description, is_object ? json : no_parameters, place, {"type"}, folder)};
}

std::vector<DecoderEntry> read_decoders(Json& json, const std::string& place, const std::filesystem::path& folder) {
  auto* list = json.as<Json::List>();
  if (!list) return {read_decoder(json, place, folder)};
  check_filled(*list, place);
  if (list->size() > kMaxCurves) {
    throw InputError(place, fmt::format("{} decoders are more than the limit of {} curves", list->size(), kMaxCurves));
  }
  std::vector<DecoderEntry> decoders;
  for (Json& item : *list) decoders.push_back(read_decoder(item, place_of(place, decoders.size()), folder));
  return decoders;
}

// Combinations count wrong symbols, and give a part any message.
void require_combinable(const Part& part) {
  const Shape& shape = part.code()->shape();
  if (shape.metric != Metric::hamming)
    throw InputError(part.place(),
                     "an arithmetic code has its own metric, so it cannot be part of another; use it alone");
  if (shape.has_feedback())
    throw InputError(
        part.place(),
        "this code's receiver asks for retransmissions, so it cannot be part of another; use it outermost");
  if (shape.issued != 0)
    throw InputError(part.place(),
                     "this code does not issue every message, so it cannot be part of another; use it alone");
}

// A whole that dropped the modulation of a part would be sent as BPSK.
void require_modulations_kept(const Description& description, const Parts& parts, const Code& whole) {
  for (const Part& part : parts) {
    const auto& own = part.code()->shape().modulation;
    if (!own || own == whole.shape().modulation) continue;
    throw InputError(part.place(),
                     fmt::format(R"(this code is defined with {}, which "{}" cannot keep here; leave out )"
                                 R"(its "modulation", and give the channel one)",
                                 own->name, description.name));
  }
}

// The parts of a code, in the description's order. Their details join the label's, as in "code.layout".
Parts collect_parts(const Description& description, const Arguments& arguments, LabelDraft& label) {
  Parts parts;
  for (const Parameter& parameter : description.parameters) {
    if (!arguments.has(parameter.name)) continue;
    size_t index = 0;
    for (const Part& part : parts_in(arguments.value(parameter.name))) {
      const std::string name =
          parameter.kind == Parameter::Kind::codes ? place_of(parameter.name, index++) : parameter.name;
      require_combinable(part);
      const LabelDraft inner = NestedCode::of(part).label();
      label.text += (parts.empty() ? " of " : " and ") + inner.text;
      for (const auto& [key, value] : inner.details) label.details.emplace_back(place_of(name, key), value);
      parts.push_back(part);
    }
  }
  return parts;
}

// The part inside an interleaver or other wrapper that names the decoder, or null.
const NestedCode* naming_part(const MadeCode& made) {
  if (!made.wraps_part) return nullptr;
  const NestedCode& part = NestedCode::of(made.parts.front());
  return part.named_decoder() != nullptr ? &part : naming_part(part.made());
}

// The decoder that `whole` names is the codec's own.
void note_part_decoders(const Parts& parts, const NestedCode* whole, Codec& codec) {
  for (const Part& part : parts) {
    const NestedCode& nested = NestedCode::of(part);
    if (const DecoderEntry* named = nested.named_decoder(); named != nullptr && &nested != whole)
      codec.part_decoders.push_back(
          {place_of(part.place(), "decoder"), named->family->description.name, &part.decoder()});
    note_part_decoders(nested.made().parts, naming_part(nested.made()) ? naming_part(nested.made()) : whole, codec);
  }
}

MadeCodec finished(const MadeCode& made, Codec codec, Json json, uint64_t key, LabelDraft label) {
  note_part_decoders(made.parts, naming_part(made), codec);
  codec.on_failure = made.entry->procedure.on_failure;
  const Traits& traits = codec.decoder->traits();
  if (traits.keeps_estimates) label.details.emplace_back("on_failure", name_of(codec.on_failure));
  if (traits.keeps_estimates && !codec.delivers_estimates()) json.set("on_failure", {name_of(codec.on_failure)});
  if (!traits.identity.empty()) key = hash_pair(key, hash_text(traits.identity));
  codec.json = to_text(json);
  return {std::move(codec), key, std::move(label)};
}

// The JSON names the decoder where the user did.
MadeCodec inherited_codec(const MadeCode& made, const NestedCode& part) {
  const DecoderEntry& named = *part.named_decoder();
  Arguments arguments = part.decoder_arguments();
  Codec codec;
  codec.code = made.code;
  const DecoderUse use(part.made().parts);
  codec.decoder = at_place(named.grid.place, [&] { return make_decoder(*named.family, *made.code, arguments); });
  codec.decoder_name = named.family->description.name;
  use.require_all(part.made(), codec.decoder_name);
  return finished(made, std::move(codec), made.json, named_decoders_key(made.parts), made.label);
}

std::vector<MadeCodec> with_each_decoder(const MadeCode& made) {
  if (made.entry->decoders.empty()) {
    if (const NestedCode* part = naming_part(made)) return {inherited_codec(made, *part)};
    Json name{made.code->default_decoder()};
    return {make_codec(made, read_decoder(name, made.entry->grid.place, {}), 0)};
  }
  std::vector<MadeCodec> codecs;
  for (const DecoderEntry& decoder : made.entry->decoders) {
    const auto count = static_cast<size_t>(decoder.grid.size());
    for (size_t index = 0; index < count; ++index) codecs.push_back(make_codec(made, decoder, index));
  }
  return codecs;
}

// One pass is the decoder alone, so it adds nothing to the identity.
MadeCodec with_passes(MadeCodec made, size_t passes, const std::string& place) {
  Codec& codec = made.codec;
  codec.passes = passes;
  codec.json.insert(codec.json.size() - 1, fmt::format(R"(,"passes":{})", passes));
  made.label.details.emplace_back("passes", std::to_string(passes));
  if (!codec.iterates()) return made;
  if (codec.code->shape().has_feedback())
    throw InputError(place_of(place, "passes"),
                     "a receiver that asks for retransmissions makes one pass; leave it out");
  at_place(place_of(place, "passes"), [&] { require_soft_output(codec); });
  made.decoder_key = hash_pair(made.decoder_key, hash_pair(hash_text("passes"), passes));
  return made;
}

}  // namespace

const Parameter& passes_parameter() {
  static const Parameter parameter =
      Parameter::integer("passes", "most turns of the detector and the decoder", 1, 1000);
  return parameter;
}

double CodeEntry::decoders_per_code() const {
  double count = 0;
  for (const DecoderEntry& decoder : decoders) count += decoder.grid.size();
  return std::max(count, 1.0) * static_cast<double>(passes ? passes->size : 1);
}

void CodeEntry::require_single() const {
  grid.require_single();
  if (decoders.size() > 1) {
    throw InputError(
        place_of(grid.place, "decoder"),
        fmt::format("this lists {} decoders; give one here, or compare them in an experiment file", decoders.size()));
  }
  for (const DecoderEntry& decoder : decoders) decoder.grid.require_single();
  if (passes)
    Grid{.description = nullptr, .place = grid.place, .settings = {{&passes_parameter(), *passes}}}.require_single();
}

CodeEntry read_code_entry(Json& json, const std::string& place, const std::filesystem::path& folder,
                          const Procedure& inherited, const Nesting& nesting) {
  const CodeFamily& family = family_of(code_families(), json, place, "code");
  Names other_keys{"type", "decoder", "label"};
  if (nesting.depth == 0) other_keys.insert(other_keys.end(), {"method", "stop", "on_failure", "passes", "channels"});
  CodeEntry entry{&family, read_grid(family.description, json, place, other_keys, folder, nesting)};
  if (Json* decoder = json.find("decoder"))
    entry.decoders = read_decoders(*decoder, place_of(place, "decoder"), folder);
  if (Json* passes = json.find("passes"))
    entry.passes = read_sweep(passes_parameter(), *passes, place_of(place, "passes"), folder);
  if (const Json* label = json.find("label")) entry.label = read_label(*label, place_of(place, "label"));
  entry.procedure = read_procedure(json, place, inherited);
  entry.follows_channel = *nesting.follows_channel;
  return entry;
}

std::shared_ptr<const Code> code_for_decoder(const std::shared_ptr<const Code>& code, const DecoderEntry& decoder,
                                             size_t index) {
  const Staircase* staircase = as_staircase(*code);
  if (staircase == nullptr || decoder.family->description.name != code->default_decoder()) return code;
  const size_t window = decoder.grid.arguments(index).count_or("window", Staircase::kDefaultWindow);
  return window == staircase->window() ? code : staircase->with_window(window);
}

MadeCode make_code(const CodeEntry& entry, size_t index) {
  const Description& description = entry.family->description;
  Arguments arguments = entry.grid.arguments(index);
  LabelDraft label;
  label.add_details(description, arguments);
  const Parts parts = collect_parts(description, arguments, label);
  label.name_what_is_in_label(description);
  const DecoderUse use(parts);
  std::unique_ptr<Code> built = at_place(entry.grid.place, [&] { return entry.family->make(arguments); });
  if (std::ranges::any_of(parts, [](const Part& part) { return part.code()->is_on_a_graph(); }))
    built->set_on_a_graph(true);
  require_modulations_kept(description, parts, *built);
  const bool wraps_part = built->wrapper() != nullptr && !parts.empty();
  // A wrapper that changes nothing must cost no ability, so it is left out.
  const bool changes_nothing =
      wraps_part && built->wrapper()->only_reorders() && built->wrapper()->positions()->is_identity();
  std::shared_ptr<const Code> code = changes_nothing ? parts.front().code() : std::move(built);
  if (!entry.decoders.empty()) code = code_for_decoder(code, entry.decoders.front(), 0);
  label.text = entry.label.value_or(fmt::format("{} {}{}", description.name, parameters_of(*code), label.text));
  return {&entry,
          std::move(code),
          canonical_json(description, arguments),
          key_of(description, arguments),
          std::move(label),
          parts,
          wraps_part,
          use.asked()};
}

MadeCodec make_codec(const MadeCode& made, const DecoderEntry& decoder, size_t index) {
  const CodeEntry& entry = *made.entry;
  const Description& description = decoder.family->description;
  Arguments arguments = decoder.grid.arguments(index);

  LabelDraft label = made.label;
  if (entry.label ? entry.decoders.size() > 1 : !entry.decoders.empty()) label.text += ", " + description.name;
  label.add_details(description, with_defaults_for(*made.code, *decoder.family, decoder.grid.given(index)));
  if (!entry.label) label.name_what_is_in_label(description);

  Codec codec;
  codec.code = code_for_decoder(made.code, decoder, index);
  const DecoderUse use(made.parts);
  codec.decoder = at_place(decoder.grid.place, [&] { return make_decoder(*decoder.family, *codec.code, arguments); });
  use.require_all(made, description.name);
  codec.decoder_name = description.name;
  Json json = made.json;
  json.set("decoder", canonical_json(description, arguments));
  uint64_t key = key_of(description, arguments);
  if (const uint64_t nested = named_decoders_key(made.parts); nested != 0) key = hash_pair(key, nested);
  return finished(made, std::move(codec), std::move(json), key, std::move(label));
}

std::vector<MadeCodec> make_codecs(const MadeCode& made) {
  std::vector<MadeCodec> once = with_each_decoder(made);
  const std::optional<Sweep>& passes = made.entry->passes;
  if (!passes) return once;
  std::vector<MadeCodec> codecs;
  for (const MadeCodec& codec : once) {
    for (size_t i = 0; i < passes->size; ++i)
      codecs.push_back(with_passes(codec, std::get<int64_t>(passes->at(i)), made.entry->grid.place));
  }
  return codecs;
}

}  // namespace fecsim::experiment
