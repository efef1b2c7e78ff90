// A recorded pattern of errors and erasures, replayed trial after trial.
#include "channels/llrs.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kPiece = 32;

bool is_among(std::string_view marks, char mark) { return std::ranges::count(marks, mark) > 0; }

// The places of some marks in a pattern whose end is joined to its start.
class Loop {
 public:
  Loop(std::string_view pattern, std::string_view marks) : size_(pattern.size()) {
    if (pattern.find_first_of(marks) == std::string_view::npos) return;
    pieces_.resize(size_ / kPiece + 2);
    for (size_t i = 0; i < size_ + kPiece; ++i) {
      const bool marked = is_among(marks, pattern[i < size_ ? i : i % size_]);
      pieces_[i / kPiece] |= uint32_t{marked} << (kPiece - 1 - i % kPiece);
    }
  }

  bool is_blank() const { return pieces_.empty(); }

  // Lane j of `hits` becomes the stretch that trial `first_trial` + j meets.
  void read(uint64_t first_trial, Rows hits) const {
    const size_t stride = hits.size() % size_;
    PerLane<uint32_t> values;
    for (size_t row = 0; row < hits.size(); row += kPiece) {
      const size_t count = std::min(kPiece, hits.size() - row);
      size_t place = (first_trial % size_ * stride + row) % size_;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const uint64_t pair = uint64_t{pieces_[place / kPiece]} << kPiece | pieces_[place / kPiece + 1];
        values[lane] = static_cast<uint32_t>(pair << place % kPiece >> (2 * kPiece - count));
        place += stride;
        if (place >= size_) place -= size_;
      }
      values_to_rows(values, hits.subspan(row, count));
    }
  }

 private:
  size_t size_;
  std::vector<uint32_t> pieces_;  // the earliest bit is the most significant
};

double share_of(std::string_view marks, std::string_view pattern) {
  const auto is_marked = [&](char mark) { return is_among(marks, mark); };
  return static_cast<double>(std::ranges::count_if(pattern, is_marked)) / static_cast<double>(pattern.size());
}

class Trace : public Channel {
 public:
  Trace(const Shape& shape, std::string_view pattern, std::string_view flip_marks, std::string_view erasure_marks)
      : flips_(pattern, flip_marks),
        erasures_(pattern, erasure_marks),
        length_(shape.trial_length()),
        trials_(std::max<size_t>(1, pattern.size() / (length_ * shape.width()))),
        likelihoods_(symmetric_likelihoods(share_of(flip_marks, pattern), share_of(erasure_marks, pattern))) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows hits = scratch.rows(words.bits.size());
    if (!flips_.is_blank()) {
      flips_.read(random.batch() * kLanes, hits);
      for (size_t i = 0; i < hits.size(); ++i) words.bits[i] ^= hits[i];
    }
    if (!erasures_.is_blank()) {
      erasures_.read(random.batch() * kLanes, hits);
      erase_bits(hits, words);
    }
  }

  Damage worst_damage() const override {
    return {.errors = flips_.is_blank() ? 0 : length_, .erasures = erasures_.is_blank() ? 0 : length_};
  }
  uint64_t distinct_trials() const override { return trials_; }
  std::optional<Likelihoods> likelihoods(const Link&) const override { return likelihoods_; }

 private:
  Loop flips_;
  Loop erasures_;
  size_t length_;
  uint64_t trials_;
  Likelihoods likelihoods_;
};

std::unique_ptr<Channel> make_trace(const Link& link, Arguments& arguments) {
  const bool erases = arguments.flag("erase");
  return std::make_unique<Trace>(link.shape, arguments.text("file"), erases ? "" : "1", erases ? "1?" : "?");
}

}  // namespace

ChannelFamily trace_family() {
  return with_unit(
      "bit",
      {{.name = "trace",
        .summary = "Replays a recorded pattern, trial after trial and round again. Its trials are not independent.",
        .parameters = {Parameter::pattern("file", "for each unit, 0 if it arrives, 1 if wrong and ? if erased"),
                       Parameter::flag("erase", "a 1 is an erasure, as in a log of lost packets")},
        .example = R"({"type": "trace", "file": "0000000 0010000 0000110 0000000"})"},
       make_trace});
}

}  // namespace fecsim
