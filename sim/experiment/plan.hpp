// A validated experiment: every curve and point, ready to run.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "channels/channel.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/parameter.hpp"
#include "sim/experiment/named.hpp"

namespace fecsim {

enum class Method { direct, stratified, exact, splitting, two_stage };
template <>
inline constexpr auto kNamesOf<Method> = std::array{"direct", "stratified", "exact", "splitting", "two_stage"};

inline bool is_simulated(Method method) { return method != Method::exact; }

struct StopRule {
  // Targets, which `min_words` holds back.
  std::optional<uint64_t> word_errors = {};
  std::optional<uint64_t> bit_errors = {};
  std::optional<uint64_t> undetected_errors = {};
  std::optional<double> relative_width = {};
  std::optional<double> throughput_width = {};
  uint64_t min_words = 0;
  // Caps.
  std::optional<uint64_t> max_words = {};
  std::optional<double> max_seconds = {};
  // Skips the rest of the curve.
  std::optional<double> until_wer = {};
};

// A decoder that the user named for a part of a code.
struct PartDecoder {
  std::string place;
  std::string name;
  const Decoder* decoder;
};

// A code with the decoder chosen for it.
struct Codec {
  std::shared_ptr<const Code> code;
  std::shared_ptr<const Decoder> decoder;  // refers to `code`, so it is declared after it
  std::string json;                        // with every default, the decoder and any matrix filled in
  std::string decoder_name;
  OnFailure on_failure = OnFailure::best;
  std::vector<PartDecoder> part_decoders = {};
  std::optional<size_t> passes = {};  // of the detector and the decoder, if the user gave them

  bool iterates() const { return passes.value_or(1) > 1; }
  bool delivers_estimates() const { return on_failure == OnFailure::best && decoder->traits().keeps_estimates; }
  void decode(const Batch& words, const Output& output) const {
    decode_to_messages(*code, *decoder, on_failure, words, output);
  }
};

// Refuses a decoder that gives no extrinsic LLRs.
void require_soft_output(const Codec& codec);

// For words that come with no channel, and so with no detector.
void require_one_pass(const Codec& codec);

// One of several runs that share a point's batches, by taking every `count`-th.
struct Shard {
  uint64_t index = 0;
  uint64_t count = 1;

  // The number, in the whole stream, of the shard's `own`-th batch or trial.
  uint64_t batch(uint64_t own) const { return own * count + index; }
  uint64_t trial(uint64_t own) const { return batch(own / kLanes) * kLanes + own % kLanes; }
  friend bool operator==(const Shard&, const Shard&) = default;
};

struct NoiseLevel;

struct Point {
  double x = 0;
  std::shared_ptr<const Channel> channel;
  std::shared_ptr<const Likelihoods> likelihoods;         // null unless the decoder takes LLRs
  std::shared_ptr<const detail::Detector> detector = {};  // null unless later passes have something to learn from it
  std::shared_ptr<const NoiseLevel> noise = {};           // goes with the likelihoods
  // Hashes of values, never of their spelling or labels. Parameters at their defaults are left out, so that a
  // new parameter changes neither.
  uint64_t stream_key = 0;  // of the code and the channel at this point
  uint64_t identity = 0;    // of those, the decoder and the method: equal where counts can be continued
  bool error_free = false;  // these two are set once theory has shown it
  bool never_miscorrected = false;
  Shard shard = {};
};

// Whether the decoder learns more than signs and erasures.
inline bool decodes_softly(const Codec& codec, const Point& point) {
  if (point.likelihoods) return point.likelihoods->uses_values();
  return point.channel->gives_soft_values() && codec.decoder->traits().input != Input::signs;
}

ChannelHints hints_of(const Channel& channel);

// Gives the point its likelihoods and its detector if the decoder needs them, and lets the decoder prepare. Any may
// refuse.
void connect(const Codec& codec, Point& point);

// A curve's channel at any value of a real parameter, swept or not.
struct Axis {
  double least = 0;
  double most = 0;
  std::function<std::unique_ptr<Channel>(double x)> channel_at;  // null where the other parameters rule x out
};

struct OpenRange;

struct Curve {
  std::string label;
  std::string code_label;
  std::string channel_label;
  Codec codec;
  uint64_t code_key = 0;                      // the code's share of each stream_key
  uint64_t decoder_key = 0;                   // the decoder's share of each identity
  size_t channel_entry = 0;                   // its place in "channels"
  std::optional<size_t> channels_owner = {};  // the entry of "codes" that has that list, unless it is the experiment's
  std::string channel_type;
  std::string channel_json;  // with every default filled in, and the axis as a list
  std::string x_name;
  std::string x_label;
  std::shared_ptr<const Axis> axis;  // null unless x is real
  Method method = Method::direct;
  StopRule stop;
  std::vector<Point> points;
  bool left_to_first_shard = false;
  std::shared_ptr<const OpenRange> range = {};  // null if the sweep names its points
  bool awaits_range = false;                    // if so, its one point only stands in for those to be found
};

inline bool decodes_softly(const Curve& curve) {
  return std::ranges::any_of(curve.points, [&](const Point& point) { return decodes_softly(curve.codec, point); });
}

struct Plan {
  std::string name;
  uint64_t seed = 0;
  double confidence = 0.95;
  std::string json;  // reruns the experiment with no other file
  std::vector<Curve> curves;
  std::optional<Shard> shard;
};

}  // namespace fecsim
