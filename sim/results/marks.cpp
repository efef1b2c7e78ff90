#include "sim/results/marks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/results/format.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

constexpr std::array<std::string_view, 5> kDistanceLimits{"gilbert", "hamming", "plotkin", "elias", "lp"};
constexpr std::array<std::string_view, 16> kChannelsOfVersion1{
    "bsc", "bec", "gilbert_elliott", "burst",        "markov", "trace",     "z", "dmc", "cascade", "awgn",
    "qsc", "qec", "error_erasure",   "fixed_weight", "typing", "arithmetic"};

// Whether its channel was a user's.
bool has_own_channel(const Group& curve) {
  return std::ranges::count(kChannelsOfVersion1, curve.text("channel_type")) == 0;
}

bool ends_within_a_symbol(const Group& curve) {
  const auto* bits = curve.attribute<double>("bits_per_symbol");
  const auto* q = curve.attribute<uint64_t>("q");
  const auto* n = curve.attribute<uint64_t>("n");
  const auto* words = curve.attribute<uint64_t>("words_per_trial");
  return bits != nullptr && q != nullptr && n != nullptr && words != nullptr &&
         std::fmod(static_cast<double>(*n * *words) * std::log2(*q), *bits) != 0;
}

// Version 1 took a code on a channel of bits for a binary one, and any channel of a user's for a hard one. Version 2
// approximated the soft converse and rcu, found thresholds from degrees alone, and took every QAM symbol to be full.
std::vector<std::string> stale_limits(const Group& curve, uint64_t version) {
  const auto* q = curve.attribute<uint64_t>("q");
  const auto* rate = curve.attribute<double>("rate");
  const auto* rate_per_use = curve.attribute<double>("rate_per_use");
  const bool over_bits =
      q != nullptr && rate != nullptr && rate_per_use != nullptr && *q > 2 && std::abs(*rate_per_use - *rate) < 1e-9;
  const bool is_soft = find_named(curve.attributes, "soft") != nullptr;
  const auto is_stale = [&](const std::string& limit) {
    return (version < 2 && (has_own_channel(curve) || (over_bits && std::ranges::count(kDistanceLimits, limit) > 0))) ||
           (is_soft && (limit == "converse" || limit == "rcu")) ||
           (limit == "shannon_ber" && ends_within_a_symbol(curve));
  };

  std::vector<std::string> names;
  if (const Group* limits = curve.group("limits")) {
    for (const Dataset& limit : limits->datasets) {
      if (is_stale(limit.name)) names.push_back("limits/" + limit.name);
    }
  }
  if (find_named(curve.attributes, "threshold") != nullptr) names.emplace_back("threshold");
  return names;
}

using text::Json;
using Types = std::initializer_list<std::string_view>;

std::string value_in(const Json& part, const char* key) {
  const Json* value = part.find(key);
  return value == nullptr ? "" : value->as<std::string>() != nullptr ? *value->as<std::string>() : to_text(*value);
}

// Such as "ldpc", which also stands for "ldpc_5g".
bool is_of(const Json& part, Types types) {
  const std::string type = value_in(part, "type");
  return std::ranges::any_of(types, [&](std::string_view name) { return type.starts_with(name); });
}

// The code or decoder itself, or one within it.
bool any_part(const Json& json, const std::function<bool(const Json&)>& test) {
  if (const auto* items = json.as<Json::List>())
    return std::ranges::any_of(*items, [&](const Json& item) { return any_part(item, test); });
  const auto* members = json.as<Json::Object>();
  return members != nullptr && (test(json) || std::ranges::any_of(*members, [&](const text::Member& member) {
                                  return any_part(member.value, test);
                                }));
}

size_t occurrences(const std::string& text, const std::string& word) {
  size_t count = 0;
  for (size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

struct OlderCurve {
  const Group& stored;
  Json code;
  const std::vector<std::string>& entries;  // the experiment's codes, as the user wrote them

  bool has(Types types, const std::function<bool(const Json&)>& test = {}) const {
    return any_part(code, [&](const Json& part) { return is_of(part, types) && (!test || test(part)); });
  }

  bool left_out(const std::string& type, const std::string& key) const {
    return std::ranges::any_of(entries, [&](const std::string& entry) {
      return occurrences(entry, value_in(code, "type")) > 0 && occurrences(entry, type) > occurrences(entry, key);
    });
  }
};

bool passed_messages_on_a_dense_form(const OlderCurve& curve) {
  return any_part(curve.code, [&](const Json& part) {
    const Json* decoder = part.find("decoder");
    if (decoder == nullptr || !is_of(*decoder, {"sum_product", "min_sum", "gallager_b", "peeling"})) return false;
    const Json* code = &part;
    while (is_of(*code, {"interleave", "rate_match"}) && code->find("code") != nullptr) code = code->find("code");
    const auto is_sparse = [&](const Json& inner) {
      const Json* rows = inner.find("generator");
      return is_of(inner, {"ldpc", "polar"}) ||
             (is_of(inner, {"linear"}) && rows != nullptr && to_text(*rows).size() > 1024);
    };
    return !is_of(*code, {"ldpc"}) && any_part(*code, is_sparse);
  });
}

bool ignored_the_structure_inside(const OlderCurve& curve) {
  const std::string decoder = curve.stored.text("decoder");
  return is_of(curve.code, {"shorten", "puncture", "extend"}) &&
         ((decoder == "majority" && curve.has({"reed_muller", "hadamard"})) ||
          (decoder == "gmd" && curve.has({"concatenate", "justesen"})));
}

bool carried_a_descent(const OlderCurve& curve) {
  return curve.stored.text("method") == "splitting" && axis_of(curve.stored).size() > 1 && curve.has({"min_sum"});
}

bool met_outliers(const OlderCurve& curve) {
  return has_own_channel(curve.stored) && find_named(curve.stored.attributes, "soft") != nullptr &&
         curve.has({"convolutional"}) && !curve.has({"bcjr"});
}

bool took_clean_words_as_decoded(const OlderCurve& curve) {
  const auto* t = curve.stored.attribute<uint64_t>("t");
  return curve.stored.text("method") == "stratified" && t != nullptr && *t == 0 &&
         any_part(curve.code, [](const Json& part) {
           return is_of(part, {"ldpc_5g", "ldpc_ccsds"}) || part.find("puncture") != nullptr ||
                  part.find("punctured") != nullptr;
         });
}

bool misread_failed_words(const OlderCurve& curve) {
  const std::string decoder = curve.stored.text("decoder");
  return (curve.stored.text("method") == "exact" || curve.stored.column<double>("ber_exact") != nullptr) &&
         (decoder == "detect" || decoder == "bounded" || decoder == "erasure") &&
         curve.has({"convolutional", "turbo", "polar", "ldpc_5g", "ldpc_ccsds", "rate_match"});
}

bool erased_failed_inner_words(const OlderCurve& curve) {
  return curve.has({"concatenate"}, [](const Json& part) {
    const Json* inner = part.find("inner");
    return inner != nullptr && !is_of(*inner, {"convolutional", "turbo", "ldpc", "polar", "hamming", "golay",
                                               "hadamard", "repetition", "uncoded", "parity", "crc"});
  });
}

bool scaled_by_default(const OlderCurve& curve) {
  return curve.has({"min_sum"}, [](const Json& part) { return value_in(part, "scale") == "0.75"; }) &&
         curve.left_out("min_sum", "scale");
}

bool took_the_wrong_base_graph(const OlderCurve& curve) {
  const auto is_misjudged = [](const Json& part) {
    const double k = std::atof(value_in(part, "k").c_str());
    const double rate = k / std::atof(value_in(part, "n").c_str());
    return value_in(part, "base_graph") == "1" && (k <= 308 || (k <= 3840 && rate <= 0.67));
  };
  return curve.has({"ldpc_5g"}, is_misjudged) && curve.left_out("ldpc_5g", "base_graph");
}

bool ignored_the_modulation(const OlderCurve& curve) {
  const auto* bits = curve.stored.attribute<double>("bits_per_symbol");
  return bits != nullptr && *bits > 2 &&
         curve.has({"ldpc_5g"}, [](const Json& part) { return value_in(part, "bits_per_symbol") == "1"; }) &&
         curve.left_out("ldpc_5g", "bits_per_symbol");
}

struct Fault {
  bool (*touched)(const OlderCurve&);
  const char* text;
  bool changes_counts;
};

// The kinds of curve that releases got wrong before curves had witnesses.
constexpr std::array<Fault, 10> kKnownFaults{{
    {passed_messages_on_a_dense_form, "message passing ran on a dense form of a sparse code", true},
    {ignored_the_structure_inside, "the decoder ignored the structure of the code inside", true},
    {carried_a_descent, "splitting carried a descent on to points with other LLRs", true},
    {met_outliers, "viterbi lost words that had one very large value", true},
    {took_clean_words_as_decoded, "stratified took a word with no hits as decoded", false},
    {misread_failed_words, "the exact bit-error rate read a failed word otherwise than the code does", false},
    {erased_failed_inner_words, "each failed inner word was erased, even where passing it on costs less", false},
    {scaled_by_default, "min_sum took a scale of 0.75, which makes a floor on some codes", false},
    {took_the_wrong_base_graph, "ldpc_5g took base graph 1 where the standard has 2", false},
    {ignored_the_modulation, "ldpc_5g did not interleave its bits for the modulation", false},
}};

// An edited file may hold anything, and can still be shown.
Json json_or_nothing(const std::string& text) {
  const text::ReadingQuota quota;
  try {
    return text::parse_json(text);
  } catch (const InputError&) {
    return {};
  }
}

void mark_faults(const Group& results, Group& curves) {
  const Json experiment = json_or_nothing(results.text("experiment"));
  std::vector<std::string> entries;
  if (const Json* codes = experiment.find("codes"); codes != nullptr && codes->as<Json::List>() != nullptr) {
    for (const Json& entry : *codes->as<Json::List>()) entries.push_back(text::lower_case(to_text(entry)));
  }
  for (Group& stored : curves.groups) {
    const OlderCurve curve{stored, json_or_nothing(stored.text("code")), entries};
    std::string lines;
    for (const Fault& fault : kKnownFaults) lines += fault.touched(curve) ? std::string(fault.text) + "\n" : "";
    if (!lines.empty()) stored.attributes.push_back({kFaults, lines});
  }
}

}  // namespace

void mark_unreliable_estimates(Group& curve) {
  const Positions rows = complement({}, axis_of(curve).size());
  for (const Measure measure : kRates) {
    const std::string name = kMeasures[measure].rate;
    if (curve.column<double>(name) == nullptr || curve.column<uint64_t>(name + kUnreliable) != nullptr) continue;
    add(curve, name + kUnreliable,
        fmt::format("1 where {0} may be far too low, so that only {0}_hi can be quoted", name), rows, [&](size_t row) {
          const Estimate rate = stored_rate(curve, name, row);
          return uint64_t{rate.high > 10 * rate.value};
        });
  }
}

void mark_older_file(Group& results) {
  Group* curves = results.group("curves");
  if (curves == nullptr) return;
  const auto* stated = results.attribute<uint64_t>("limits_version");
  const uint64_t version = stated != nullptr ? *stated : 1;
  for (Group& curve : curves->groups) {
    if (version < 2 && curve.text("method") == "stratified") mark_unreliable_estimates(curve);
    if (version >= kLimitsVersion) continue;
    const std::vector<std::string> stale = stale_limits(curve, version);
    if (!stale.empty()) curve.attributes.push_back({"stale", fmt::to_string(fmt::join(stale, ", "))});
  }
  if (results.attribute<uint64_t>("counts_version") == nullptr) mark_faults(results, *curves);
}

std::string corrected_fault(const Group& curve) {
  const std::string lines = curve.text(kFaults);
  const auto found = std::ranges::find_if(kKnownFaults, [&](const Fault& fault) {
    return fault.changes_counts && lines.find(fault.text) != std::string::npos;
  });
  return found != kKnownFaults.end() ? found->text : "";
}

}  // namespace fecsim
