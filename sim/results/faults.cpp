#include "sim/results/faults.hpp"

#include "codes/core/error.hpp"
#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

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

}  // namespace

void mark_faults(Group& results) {
  Group* curves = results.group("curves");
  if (curves == nullptr || results.attribute<uint64_t>("counts_version") != nullptr) return;
  const Json experiment = json_or_nothing(results.text("experiment"));
  std::vector<std::string> entries;
  if (const Json* codes = experiment.find("codes"); codes != nullptr && codes->as<Json::List>() != nullptr) {
    for (const Json& entry : *codes->as<Json::List>()) entries.push_back(text::lower_case(to_text(entry)));
  }
  for (Group& stored : curves->groups) {
    const OlderCurve curve{stored, json_or_nothing(stored.text("code")), entries};
    std::string lines;
    for (const Fault& fault : kKnownFaults) lines += fault.touched(curve) ? std::string(fault.text) + "\n" : "";
    if (!lines.empty()) stored.attributes.push_back({kFaults, lines});
  }
}

std::string corrected_fault(const Group& curve) {
  const std::string lines = curve.text(kFaults);
  const auto found = std::ranges::find_if(kKnownFaults, [&](const Fault& fault) {
    return fault.changes_counts && lines.find(fault.text) != std::string::npos;
  });
  return found != kKnownFaults.end() ? found->text : "";
}

}  // namespace fecsim
