#include "sim/experiment/nested_code.hpp"

#include <set>

#include "codes/combine/make_decoder.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/given_object.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

size_t within_limit(double count, const std::string& place) {
  if (count <= kMaxCurves) return static_cast<size_t>(count);
  throw InputError(place, fmt::format("this gives {} codes, above the limit of {} curves; sweep fewer values, or split "
                                      "the experiment into several files",
                                      count, kMaxCurves));
}

Sweep read_one(Json& json, const std::string& place, const std::filesystem::path& folder, const Nesting& outer) {
  if (outer.depth == kMaxNesting) {
    throw InputError(place, fmt::format("codes are nested more than {} deep; does a file name itself?", kMaxNesting));
  }
  if (++*outer.codes_read > kMaxNestedCodes) {
    throw InputError(place, fmt::format("one code holds more than {} others; use fewer", kMaxNestedCodes));
  }
  const std::filesystem::path own_folder = spell_out(json, code_families(), place, folder);
  Nesting nesting = outer;
  ++nesting.depth;
  const auto entry = std::make_shared<const CodeEntry>(read_code_entry(json, place, own_folder, {}, nesting));
  const size_t size = within_limit(entry->grid.size() * entry->decoders_per_code(), place);

  struct Made {
    std::map<size_t, std::shared_ptr<const MadeCode>> codes;
    std::map<size_t, std::shared_ptr<const NestedCode>> parts;
  };
  const auto at = [entry, made = std::make_shared<Made>()](size_t index) -> Value {
    const auto decoders = static_cast<size_t>(entry->decoders_per_code());
    auto& code = made->codes[index / decoders];
    if (!code) code = std::make_shared<const MadeCode>(make_code(*entry, index / decoders));
    auto& part = made->parts[index];
    if (!part) part = std::make_shared<const NestedCode>(entry, code, index % decoders);
    return Part(part);
  };
  return {.size = size, .at = at, .table_entries = entry->grid.table_entries(), .require_single = [entry] {
            entry->require_single();
          }};
}

// The codes of each item in turn.
Sweep one_after_another(const std::vector<Sweep>& items, const std::string& place) {
  Sweep all{.size = 0, .at = [items](size_t index) {
              auto item = items.begin();
              for (; index >= item->size; ++item) index -= item->size;
              return item->at(index);
            }};
  for (const Sweep& item : items) {
    all.size = within_limit(static_cast<double>(all.size + item.size), place);
    all.table_entries = std::max(all.table_entries, item.table_entries);
  }
  return all;
}

// One code of each item, in every combination. The last changes fastest.
Sweep side_by_side(const std::vector<Sweep>& items, const std::string& place) {
  Sweep all;
  for (const Sweep& item : items) {
    all.size = within_limit(static_cast<double>(all.size * item.size), place);
    all.table_entries += item.table_entries;
  }
  all.at = [items, size = all.size](size_t index) -> Value {
    Parts parts;
    size_t stride = size;
    for (const Sweep& item : items) {
      stride /= item.size;
      parts.push_back(std::get<Part>(item.at(index / stride % item.size)));
    }
    return parts;
  };
  all.require_single = [items] {
    for (const Sweep& item : items) item.require_single();
  };
  return all;
}

void append_part(Parts& parts, const Parts& more) { parts.insert(parts.end(), more.begin(), more.end()); }

}  // namespace

Sweep read_nested(const Parameter& parameter, Json& json, const std::string& place, const std::filesystem::path& folder,
                  const Nesting& outer) {
  const bool is_one = parameter.kind == Parameter::Kind::code;
  auto* list = json.as<Json::List>();
  if (!list && is_one) return read_one(json, place, folder, outer);
  if (!list) refuse_kind(json, place, R"(a list of codes such as ["golay", "hamming:r=3"])");
  check_filled(*list, place);
  std::vector<Sweep> items;
  std::set<std::string> seen;
  for (Json& item : *list) {
    const std::string item_place = place_of(place, items.size());
    items.push_back(read_one(item, item_place, folder, outer));
    if (is_one && !seen.insert(to_text(item)).second) {
      throw InputError(item_place, fmt::format("{} is in the list twice; keep one", shown(item)));
    }
  }
  return is_one ? one_after_another(items, place) : side_by_side(items, place);
}

NestedCode::NestedCode(std::shared_ptr<const CodeEntry> entry, std::shared_ptr<const MadeCode> made, size_t choice)
    : entry_(std::move(entry)), made_(std::move(made)), index_(choice) {
  for (const DecoderEntry& decoder : entry_->decoders) {
    named_ = &decoder;
    if (index_ < static_cast<size_t>(decoder.grid.size())) break;
    index_ -= static_cast<size_t>(decoder.grid.size());
  }
  if (named_ == nullptr) return;
  if (std::shared_ptr<const Code> code = code_for_decoder(made_->code, *named_, index_); code != made_->code) {
    MadeCode again = *made_;
    again.code = std::move(code);
    made_ = std::make_shared<const MadeCode>(std::move(again));
  }
}

const Decoder& NestedCode::decoder() const {
  const std::lock_guard lock(building_);
  ++requests_;
  if (!decoder_) decoder_ = (named_ ? make_codec(*made_, *named_, index_) : make_codecs(*made_).front()).codec.decoder;
  return *decoder_;
}

Arguments NestedCode::decoder_arguments() const {
  return with_defaults_for(*made_->code, *named_->family, named_->grid.arguments(index_));
}

Json NestedCode::json() const {
  Json json = made_->json;
  if (named_) json.set("decoder", canonical_json(named_->family->description, decoder_arguments()));
  return json;
}

LabelDraft NestedCode::label() const {
  LabelDraft label = made_->label;
  label.details.emplace(label.details.begin(), "type", entry_->family->description.name);
  if (!named_) return label;
  const Description& description = named_->family->description;
  if (!entry_->label) label.text += fmt::format(" ({})", description.name);
  label.details.emplace_back("decoder", description.name);
  label.add_details(description, with_defaults_for(*made_->code, *named_->family, named_->grid.given(index_)));
  return label;
}

Parts parts_in(const Value& value) {
  if (const auto* part = std::get_if<Part>(&value)) return {*part};
  const auto* parts = std::get_if<Parts>(&value);
  return parts ? *parts : Parts{};
}

uint64_t named_decoders_key(const Parts& parts) {
  uint64_t key = 0;
  for (size_t i = 0; i < parts.size(); ++i) {
    const NestedCode& part = NestedCode::of(parts[i]);
    uint64_t own = named_decoders_key(part.made().parts);
    if (const DecoderEntry* named = part.named_) {
      own = hash_pair(own, key_of(named->family->description, part.decoder_arguments()));
    }
    if (own != 0) key = hash_pair(key, hash_pair(i, own));
  }
  return key;
}

DecoderUse::DecoderUse(Parts parts) {
  for (size_t i = 0; i < parts.size(); ++i) {
    const NestedCode& part = NestedCode::of(parts[i]);
    requests_before_.emplace_back(parts[i], part.requests_);
    append_part(parts, part.made().parts);
  }
}

Parts DecoderUse::asked() const {
  Parts parts;
  for (const auto& [part, before] : requests_before_) {
    if (NestedCode::of(part).requests_ > before) parts.push_back(part);
  }
  return parts;
}

// A part whose decoder was built has had its own parts checked.
void DecoderUse::require_all(const MadeCode& made, const std::string& user) const {
  Parts used = asked();
  append_part(used, made.decoded_parts);
  Parts open = made.parts;
  for (size_t i = 0; i < open.size(); ++i) {
    if (std::ranges::find(used, open[i]) != used.end()) continue;
    const NestedCode& part = NestedCode::of(open[i]);
    if (part.names_decoder()) {
      throw InputError(place_of(part.place(), "decoder"),
                       fmt::format(R"("{}" would have no effect, because "{}" on the "{}" code does not use it; )"
                                   "remove it, or name it on the outer code",
                                   part.named_->family->description.name, user, made.entry->family->description.name));
    }
    append_part(used, part.made().decoded_parts);
    append_part(open, part.made().parts);
  }
}

}  // namespace fecsim::experiment
