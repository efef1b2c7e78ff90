#include "sim/experiment/code_entry.hpp"

#include "codes/combine/interleaved.hpp"
#include "codes/combine/make_decoder.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/nested_code.hpp"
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
  if (shape.issued != 0)
    throw InputError(part.place(),
                     "this code does not issue every message, so it cannot be part of another; use it alone");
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

// The decoder that is named inside an interleaver or other wrapper, or null.
const DecoderEntry* named_within(const MadeCode& made) {
  const DecoderEntry* named = nullptr;
  for (const MadeCode* outer = &made;
       named == nullptr && as_wrapper(*outer->code) != nullptr && !outer->parts.empty();) {
    const NestedCode& part = NestedCode::of(outer->parts.front());
    named = part.named_decoder();
    outer = &part.made();
  }
  return named;
}

void note_part_decoders(const Parts& parts, Codec& codec) {
  for (const Part& part : parts) {
    const NestedCode& nested = NestedCode::of(part);
    if (const DecoderEntry* named = nested.named_decoder())
      codec.part_decoders.push_back(
          {place_of(part.place(), "decoder"), named->family->description.name, &part.decoder()});
    note_part_decoders(nested.made().parts, codec);
  }
}

MadeCodec finished(const MadeCode& made, Codec codec, Json json, uint64_t key, LabelDraft label) {
  note_part_decoders(made.parts, codec);
  codec.on_failure = made.entry->procedure.on_failure;
  if (codec.decoder->keeps_estimates()) label.details.emplace_back("on_failure", name_of(codec.on_failure));
  if (codec.decoder->keeps_estimates() && !codec.delivers_estimates())
    json.set("on_failure", {name_of(codec.on_failure)});
  codec.json = to_text(json);
  return {std::move(codec), key, std::move(label)};
}

// The JSON names the decoder where the user did.
MadeCodec inherited_codec(const MadeCode& made, const DecoderEntry& named) {
  Codec codec;
  codec.code = made.code;
  codec.decoder = as_wrapper(*made.code)->around(shared_decoder(made.parts.front()));
  codec.decoder_name = named.family->description.name;
  return finished(made, std::move(codec), made.json, named_decoders_key(made.parts), made.label);
}

}  // namespace

double CodeEntry::decoders_per_code() const {
  double count = 0;
  for (const DecoderEntry& decoder : decoders) count += decoder.grid.size();
  return std::max(count, 1.0);
}

void CodeEntry::require_single() const {
  grid.require_single();
  if (decoders.size() > 1) {
    throw InputError(
        place_of(grid.place, "decoder"),
        fmt::format("this lists {} decoders; give one here, or compare them in an experiment file", decoders.size()));
  }
  for (const DecoderEntry& decoder : decoders) decoder.grid.require_single();
}

CodeEntry read_code_entry(Json& json, const std::string& place, const std::filesystem::path& folder,
                          const Procedure& inherited, const Nesting& nesting) {
  const CodeFamily& family = family_of(code_families(), json, place, "code");
  Names other_keys{"type", "decoder", "label"};
  if (nesting.depth == 0) other_keys.insert(other_keys.end(), {"method", "stop", "on_failure"});
  CodeEntry entry{&family, read_grid(family.description, json, place, other_keys, folder, nesting)};
  if (Json* decoder = json.find("decoder"))
    entry.decoders = read_decoders(*decoder, place_of(place, "decoder"), folder);
  if (const Json* label = json.find("label")) entry.label = read_label(*label, place_of(place, "label"));
  entry.procedure = read_procedure(json, place, inherited);
  return entry;
}

MadeCode make_code(const CodeEntry& entry, size_t index) {
  const Description& description = entry.family->description;
  Arguments arguments = entry.grid.arguments(index);
  LabelDraft label;
  label.add_details(description, arguments);
  const Parts parts = collect_parts(description, arguments, label);
  const DecoderUse use(parts);
  std::shared_ptr<const Code> code = at_place(entry.grid.place, [&] { return entry.family->make(arguments); });
  label.text = entry.label.value_or(fmt::format("{} {}{}", description.name, parameters_of(*code), label.text));
  return {
      &entry, std::move(code), canonical_json(description, arguments), key_of(description, arguments), std::move(label),
      parts,  use.asked()};
}

MadeCodec make_codec(const MadeCode& made, const DecoderEntry& decoder, size_t index) {
  const CodeEntry& entry = *made.entry;
  const Description& description = decoder.family->description;
  Arguments arguments = decoder.grid.arguments(index);

  LabelDraft label = made.label;
  if (entry.label ? entry.decoders.size() > 1 : !entry.decoders.empty()) label.text += ", " + description.name;
  label.add_details(description, arguments);

  Codec codec;
  codec.code = made.code;
  const DecoderUse use(made.parts);
  codec.decoder = at_place(decoder.grid.place, [&] { return make_decoder(*decoder.family, *made.code, arguments); });
  use.require_all(made, description.name);
  codec.decoder_name = description.name;
  Json json = made.json;
  json.set("decoder", canonical_json(description, arguments));
  uint64_t key = key_of(description, arguments);
  if (const uint64_t nested = named_decoders_key(made.parts); nested != 0) key = hash_pair(key, nested);
  return finished(made, std::move(codec), std::move(json), key, std::move(label));
}

std::vector<MadeCodec> make_codecs(const MadeCode& made) {
  if (made.entry->decoders.empty()) {
    if (const DecoderEntry* named = named_within(made)) return {inherited_codec(made, *named)};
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

}  // namespace fecsim::experiment
