// An experiment is read and sized as a whole before anything is made, so that bad input is refused at once.
#include "sim/experiment/experiment.hpp"

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "codes/core/remark.hpp"
#include "sim/experiment/canonical.hpp"
#include "sim/experiment/channel_entry.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/given_object.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

using namespace experiment;

// The experiment's "channels", or a code's own.
struct ChannelList {
  std::vector<ChannelEntry> entries = {};
  std::optional<size_t> owner = {};
  // For each code and decoder that meets them.
  double curves = 0;
  double points = 0;
  double table_entries = 0;
};

struct Entries {
  std::vector<CodeEntry> codes;
  std::vector<std::shared_ptr<const ChannelList>> channels;  // of each of those
  std::function<CodeEntry(size_t entry, const ChannelHints& channel)> read_code_again = {};
};

Json::List& list_of(Json& owner, const std::string& place, const std::string& name, std::string_view example) {
  Json* json = owner.find(name);
  if (!json) refuse(R"("{0}" is missing; add, for example, "{0}": [{1}])", name, example);
  auto* list = json->as<Json::List>();
  if (!list) refuse_kind(*json, place_of(place, name), fmt::format("a list such as [{}]", example));
  check_filled(*list, place_of(place, name));
  return *list;
}

void check_limit(double count, size_t limit, std::string_view things, const std::string& place) {
  if (count <= static_cast<double>(limit)) return;
  throw InputError(place, fmt::format("this brings the experiment to {} {}, above the limit of {}; sweep fewer "
                                      "values, or split it into several files",
                                      count, things, limit));
}

// `code` is the number of the entry that `owner` is, unless that is the whole experiment.
std::shared_ptr<const ChannelList> read_channel_list(Json& owner, std::optional<size_t> code,
                                                     const std::filesystem::path& folder) {
  const std::string owner_place = code ? place_of("codes", *code) : "";
  ChannelList list{.owner = code};
  for (Json& json : list_of(owner, owner_place, "channels", channel_families().front().description.example)) {
    const std::string place = place_of(place_of(owner_place, "channels"), list.entries.size());
    ChannelEntry& entry =
        list.entries.emplace_back(read_channel_entry(json, place, spell_out(json, channel_families(), place, folder)));
    choose_axis(entry, json);
    list.curves += entry.curves();
    list.points += entry.grid.size();
    const size_t own_entries = entry.tree ? entry.tree->table_entries() : entry.grid.table_entries();
    list.table_entries += entry.curves() * static_cast<double>(own_entries);
    check_limit(list.points, kMaxPoints, "points", place);
    check_limit(list.curves, kMaxCurves, "curves", place);
  }
  return std::make_shared<const ChannelList>(std::move(list));
}

Entries read_entries(Json& root, const std::filesystem::path& folder) {
  const Procedure procedure = read_procedure(root, "");
  Json::List& codes = list_of(root, "", "codes", code_families().front().description.example);
  Entries entries;
  entries.read_code_again = [&codes, folder, procedure](size_t entry, const ChannelHints& channel) {
    return read_code_entry(codes[entry], place_of("codes", entry), folder, procedure, {.channel = channel});
  };
  std::shared_ptr<const ChannelList> common = root.find("channels") ? read_channel_list(root, {}, folder) : nullptr;

  double curves = 0;
  double points = 0;
  double table_entries = 0;
  for (Json& json : codes) {
    const size_t index = entries.codes.size();
    const std::string place = place_of("codes", index);
    const std::filesystem::path own_folder = spell_out(json, code_families(), place, folder);
    const bool has_channels = json.as<Json::Object>() && json.find("channels");
    if (!has_channels && !common)
      common = at_place(index > 0 ? place : "", [&] { return read_channel_list(root, {}, folder); });
    const CodeEntry& entry = entries.codes.emplace_back(read_code_entry(json, place, own_folder, procedure));
    const ChannelList& channels =
        *entries.channels.emplace_back(has_channels ? read_channel_list(json, index, own_folder) : common);
    const double codecs = entry.grid.size() * entry.decoders_per_code();
    curves += codecs * channels.curves;
    points += codecs * channels.points;
    table_entries +=
        codecs * (channels.table_entries + channels.curves * static_cast<double>(entry.grid.table_entries()));
    check_limit(curves, kMaxCurves, "curves", place);
    check_limit(points, kMaxPoints, "points", place);
    check_limit(table_entries, kMaxCopiedEntries, "entries of matrices, lists and traces over all curves", place);
  }
  return entries;
}

// Each code and decoder has its curves in a row, one for each of its channels.
void label_curves(const std::vector<LabelDraft>& codecs, const std::vector<const ChannelList*>& lists,
                  std::vector<Curve>& curves) {
  std::map<const ChannelList*, size_t> first_drafts;
  std::vector<LabelDraft> channels;
  std::vector<size_t> groups_of_codecs;
  std::vector<size_t> groups_of_channels;
  for (const ChannelList* list : lists) {
    const auto [first, is_new] = first_drafts.try_emplace(list, channels.size());
    groups_of_codecs.push_back(first->second);
    if (!is_new) continue;
    for (const ChannelEntry& entry : list->entries) {
      for (size_t i = 0; i < static_cast<size_t>(entry.curves()); ++i)
        channels.push_back(draft_channel_label(entry, i));
    }
    groups_of_channels.resize(channels.size(), first->second);
  }
  const std::vector<std::string> code_labels = distinct_labels(codecs, groups_of_codecs);
  const std::vector<std::string> channel_labels = distinct_labels(channels, groups_of_channels);
  const bool names_channels = std::ranges::adjacent_find(channel_labels, std::not_equal_to<>()) != channel_labels.end();

  std::vector<LabelDraft> whole;
  for (size_t codec = 0; codec < codecs.size(); ++codec) {
    for (size_t i = 0; i < static_cast<size_t>(lists[codec]->curves); ++i) {
      Curve& curve = curves[whole.size()];
      curve.code_label = code_labels[codec];
      curve.channel_label = channel_labels[first_drafts.at(lists[codec]) + i];
      whole.push_back({names_channels ? curve.code_label + ", " + curve.channel_label : curve.code_label});
    }
  }
  const std::vector<std::string> labels = distinct_labels(whole);
  for (size_t i = 0; i < curves.size(); ++i) curves[i].label = labels[i];
}

// Makes a code of an entry again, for a channel with other hints.
class CodeMaker {
 public:
  explicit CodeMaker(const Entries& entries) : entries_(entries) {}

  MadeCode make(size_t entry, size_t index, const ChannelHints& channel) {
    const std::pair key(entry, channel);
    if (!read_again_.contains(key)) read_again_.emplace(key, entries_.read_code_again(entry, channel));
    return make_code(read_again_.at(key), index);
  }

 private:
  const Entries& entries_;
  std::map<std::pair<size_t, ChannelHints>, CodeEntry> read_again_;
};

// A code with a curve for each channel, still without a decoder. Its decoders share both.
struct CodeOnChannels {
  std::map<ChannelHints, MadeCode> made;  // one for all channels, unless its defaults follow them
  std::vector<std::pair<ChannelHints, Curve>> curves = {};
  const ChannelList* channels = nullptr;
};

CodeOnChannels meet_channels(const MadeCode& plain, const std::function<MadeCode(const ChannelHints&)>& make_for,
                             const ChannelList& channels) {
  const Procedure& procedure = plain.entry->procedure;
  const Link link{plain.code->shape()};
  CodeOnChannels code;
  code.channels = &channels;
  for (const ChannelEntry& entry : channels.entries) {
    for (size_t i = 0; i < static_cast<size_t>(entry.curves()); ++i) {
      Curve curve = make_channel_curve(entry, i, link, plain.key);
      const ChannelHints hints =
          plain.entry->follows_channel ? hints_of(*curve.points.front().channel) : ChannelHints{};
      if (!code.made.contains(hints)) code.made.emplace(hints, hints == ChannelHints{} ? plain : make_for(hints));
      if (const uint64_t key = code.made.at(hints).key; key != plain.key)
        curve = make_channel_curve(entry, i, link, key);
      curve.channel_entry = &entry - channels.entries.data();
      curve.channels_owner = channels.owner;
      curve.method = procedure.method;
      curve.stop = procedure.stop_for(*plain.code);
      code.curves.emplace_back(hints, std::move(curve));
    }
  }
  return code;
}

// A code that was made again for a decoder has a trial of another length, which its channels must know.
std::vector<std::pair<ChannelHints, Curve>> curves_for(const CodeOnChannels& code, const Codec& codec) {
  MadeCode made = code.made.begin()->second;
  if (codec.code == made.code) return code.curves;
  made.code = codec.code;
  return meet_channels(
             made, [&](const ChannelHints& hints) { return code.made.at(hints); }, *code.channels)
      .curves;
}

Curve with_codec(Curve curve, const MadeCodec& made) {
  curve.codec = made.codec;
  curve.decoder_key = made.decoder_key;
  connect_points(curve);
  return curve;
}

std::vector<Curve> make_curves(const Entries& entries) {
  // Decoders cost most, so they wait until every code has been accepted by every channel.
  CodeMaker maker(entries);
  std::vector<CodeOnChannels> codes;
  for (size_t index = 0; index < entries.codes.size(); ++index) {
    const CodeEntry& entry = entries.codes[index];
    for (size_t i = 0; i < static_cast<size_t>(entry.grid.size()); ++i) {
      const MadeCode made = make_code(entry, i);
      try {
        codes.push_back(
            meet_channels(made, std::bind_front(&CodeMaker::make, &maker, index, i), *entries.channels[index]));
      } catch (const InputError& error) {
        // What an earlier code passed is refused because of this one.
        if (codes.empty() || (i == 0 && entries.channels[index]->owner)) throw;
        throw InputError("", fmt::format("{} (with {}, {})", error.what(), entry.grid.place, made.label.text));
      }
    }
  }

  std::vector<Curve> curves;
  std::vector<LabelDraft> drafts;
  std::vector<const ChannelList*> lists;
  for (const CodeOnChannels& code : codes) {
    std::map<ChannelHints, std::vector<MadeCodec>> codecs;
    for (const auto& [hints, made] : code.made) codecs.emplace(hints, make_codecs(made));
    for (size_t i = 0; i < codecs.begin()->second.size(); ++i) {
      drafts.push_back(codecs.begin()->second[i].label);
      lists.push_back(code.channels);
      for (auto& on : curves_for(code, codecs.begin()->second[i].codec)) {
        at_place(code.made.at(on.first).entry->grid.place,
                 [&] { curves.push_back(with_codec(std::move(on.second), codecs.at(on.first)[i])); });
      }
    }
  }
  label_curves(drafts, lists, curves);
  return curves;
}

double read_confidence(const Json& json) {
  const double confidence = read_real(json, "confidence");
  if (confidence > 0 && confidence < 1) return confidence;
  throw InputError("confidence",
                   fmt::format("{} is out of range; give a number above 0 and below 1, such as 0.95", shown(json)));
}

Plan make_plan(std::string_view text, const std::filesystem::path& folder, const Overrides& overrides,
               const std::string& default_name) {
  Json root = parse_json(text);
  check_keys(root, "",
             {"codes", "channels", "stop", "name", "seed", "method", "on_failure", "confidence", "found", "$schema"});
  Plan plan;
  const Json* name = root.find("name");
  plan.name = name ? read_label(*name, "name") : default_name;
  if (const Json* seed = root.find("seed")) {
    plan.seed = static_cast<uint64_t>(read_integer(*seed, "seed", 0, std::numeric_limits<uint64_t>::max()));
  }
  plan.seed = overrides.seed.value_or(plan.seed);
  if (const Json* confidence = root.find("confidence")) plan.confidence = read_confidence(*confidence);

  plan.curves = make_curves(read_entries(root, folder));
  key_ranges(plan);
  take_found_ranges(root, plan);
  root.set("seed", {Json::Number{std::to_string(plan.seed)}});
  plan.json = to_text(root);
  return plan;
}

}  // namespace

uint64_t identity_with_estimates(uint64_t as_received) { return hash_pair(as_received, hash_text("best")); }

Plan load_experiment(const std::filesystem::path& file, const Overrides& overrides) {
  ReadingQuota quota;
  return within(file.string(), [&] {
    return make_plan(read_text_file(file), folder_of(file), overrides, shortened(file.stem().string(), kMaxLabelBytes));
  });
}

Plan parse_experiment(std::string_view json, const std::filesystem::path& folder, const Overrides& overrides) {
  ReadingQuota quota;
  ReadingQuota::spend(ReadingQuota::bytes, json.size());
  return make_plan(json, folder, overrides, "experiment");
}

Plan parse_stored_experiment(std::string_view json) {
  const AsWritten as_written;
  return parse_experiment(json);
}

}  // namespace fecsim
