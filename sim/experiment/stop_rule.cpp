#include "sim/experiment/stop_rule.hpp"

#include <cmath>

#include "sim/text/fields.hpp"

namespace fecsim::experiment {
namespace {

constexpr uint64_t kDefaultWordErrors = 1000;
constexpr double kDefaultWidth = 0.1;
constexpr double kDefaultSplittingWidth = 0.3;
constexpr double kDefaultThroughputWidth = 0.005;
constexpr double kDefaultSeconds = 60;

StopRule read_stop_rule(const Json& json, const std::string& place) {
  check_keys(json, place,
             {"word_errors", "bit_errors", "undetected_errors", "relative_width", "throughput_width", "min_words",
              "max_words", "max_seconds", "until_wer"});
  const auto count = [&](const char* name, uint64_t least) -> std::optional<uint64_t> {
    const Json* given = json.find(name);
    if (!given) return {};
    return read_integer(*given, place_of(place, name), least, std::numeric_limits<int64_t>::max());
  };
  const auto positive = [&](const char* name, double most = INFINITY) -> std::optional<double> {
    const Json* given = json.find(name);
    if (!given) return {};
    const double value = read_real(*given, place_of(place, name));
    if (value > 0 && value <= most) return value;
    throw InputError(place_of(place, name), fmt::format("{} is out of range; give a number above 0{}", shown(*given),
                                                        std::isinf(most) ? "" : fmt::format(" and at most {}", most)));
  };
  const StopRule rule{.word_errors = count("word_errors", 1),
                      .bit_errors = count("bit_errors", 1),
                      .undetected_errors = count("undetected_errors", 1),
                      .relative_width = positive("relative_width"),
                      .throughput_width = positive("throughput_width"),
                      .min_words = count("min_words", 0).value_or(0),
                      .max_words = count("max_words", 1),
                      .max_seconds = positive("max_seconds"),
                      .until_wer = positive("until_wer", 1)};
  if (rule.max_words && rule.min_words > *rule.max_words) {
    throw InputError(
        place_of(place, "min_words"),
        fmt::format("{} is above max_words, {}; lower it, or raise max_words", rule.min_words, *rule.max_words));
  }
  return rule;
}

template <class Enum>
void read_named(const Json& object, const std::string& place, const char* key, Enum& value) {
  const Names names(kNamesOf<Enum>.begin(), kNamesOf<Enum>.end());
  if (const Json* json = object.find(key))
    value = static_cast<Enum>(read_choice(*json, place_of(place, key), names, key));
}

}  // namespace

StopRule Procedure::stop_for(const Code& code) const {
  if (stop.bit_errors && !code.shape().counts_bits()) {
    throw InputError(place_of(stop_place, "bit_errors"),
                     fmt::format("the {} code over {} symbols has no bit counts; use \"word_errors\"",
                                 parameters_of(code), code.shape().q));
  }
  if (stop.throughput_width && !(code.shape().has_feedback() && method == Method::direct)) {
    throw InputError(place_of(stop_place, "throughput_width"),
                     fmt::format(R"(only "direct" measures throughput, of a code such as "harq"; give the {} code )"
                                 R"(another "stop")",
                                 parameters_of(code)));
  }
  StopRule rule = stop;
  const bool has_target =
      rule.word_errors || rule.bit_errors || rule.undetected_errors || rule.relative_width || rule.throughput_width;
  if (!has_target && !rule.max_words && !rule.max_seconds) {
    if (method == Method::stratified || method == Method::splitting || method == Method::two_stage) {
      rule.relative_width = method == Method::splitting ? kDefaultSplittingWidth : kDefaultWidth;
    } else {
      rule.word_errors = kDefaultWordErrors;
      // Retransmissions can make errors too rare to wait for.
      if (code.shape().transmissions.most > 1 && method == Method::direct)
        rule.throughput_width = kDefaultThroughputWidth;
    }
    rule.max_seconds = kDefaultSeconds;
  }
  return rule;
}

Procedure read_procedure(const Json& json, const std::string& place, Procedure inherited) {
  read_named(json, place, "method", inherited.method);
  read_named(json, place, "on_failure", inherited.on_failure);
  if (const Json* stop = json.find("stop")) {
    inherited.stop_place = place_of(place, "stop");
    inherited.stop = read_stop_rule(*stop, inherited.stop_place);
  }
  return inherited;
}

}  // namespace fecsim::experiment
