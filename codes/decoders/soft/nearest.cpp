#include "codes/decoders/soft/nearest.hpp"

#include <atomic>
#include <mutex>

#include "codes/analysis/codewords.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/soft/reliability.hpp"
#include "codes/decoders/soft/trellis.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

class SoftSearch : public InPlaceDecoder {
 public:
  explicit SoftSearch(const Code& code) : InPlaceDecoder(code.shape(), {}), code_(code) {
    const Matrix codewords = all_codewords(code);
    const size_t width = code.shape().width();
    for (size_t index = 0; index < codewords.rows(); ++index) {
      for (size_t bit = 0; bit < codewords.columns() * width; ++bit) {
        if (bit_of(codewords[index], width, bit)) words_.positions.push_back(bit);
      }
      words_.ends.push_back(words_.positions.size());
    }
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    PerLane<uint32_t> nearest;
    search_nearest_softly(words_, words.soft, nearest);
    Scratch scratch;
    const Batch messages = scratch.batch(code_.shape().k, code_.shape().message_width());
    values_to_rows(nearest, messages.bits);
    code_.encode_batch(messages, words);
    failed[0] = Row{};
  }

 private:
  const Code& code_;
  Supports words_;
};

class Viterbi : public InPlaceDecoder {
 public:
  Viterbi(const Code& code, Trellis trellis) : InPlaceDecoder(code.shape(), {}), trellis_(std::move(trellis)) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    follow_nearest_path(trellis_, words.soft, words.bits);
    failed[0] = Row{};
  }

 private:
  Trellis trellis_;
};

double bits_of(const Code& code) { return static_cast<double>(code.shape().n * code.shape().width()); }

std::optional<Algorithm> by_soft_search(const Code& code) {
  const Shape& shape = code.shape();
  const bool index_is_message = shape.k == 1 || std::has_single_bit(shape.message_q);
  if (!can_list_codewords(code) || !index_is_message) return std::nullopt;
  return Algorithm{32 * code_size(shape) * (bits_of(code) / 2 + 3),
                   [&code] { return std::make_unique<SoftSearch>(code); }};
}

std::optional<Algorithm> by_trellis(const Code& code) {
  const LinearCode* linear = as_linear(code);
  std::optional<Trellis> trellis = linear != nullptr ? minimal_trellis(*linear) : std::nullopt;
  if (!trellis) return std::nullopt;
  const double cost = 32 * (8 * static_cast<double>(trellis->states.size()) + 80 * bits_of(code));
  return Algorithm{cost, [&code, paths = std::move(*trellis)] { return std::make_unique<Viterbi>(code, paths); }};
}

std::unique_ptr<Decoder> soft_nearest_decoder(const Code& code) {
  if (std::unique_ptr<Decoder> own = code.own_nearest_decoder(); own && own->traits().input != Input::signs) {
    own->traits().prepare_for_soft_input();
    return own;
  }
  std::unique_ptr<Decoder> decoder = cheapest_of({by_soft_search(code), by_trellis(code)});
  if (!decoder) {
    refuse(R"("ml" on soft values is not feasible for this {} code: it has too many words to search and no small )"
           R"(trellis; use "osd" or "chase", or give the channel "bits": 1)",
           parameters_of(code));
  }
  return decoder;
}

class HardOrSoft : public Decoder {
 public:
  HardOrSoft(const Code& code, std::unique_ptr<Decoder> hard)
      : Decoder(hard->traits()), code_(code), hard_(std::move(hard)) {
    traits_.input = Input::values;
    traits_.prepare_for_soft_input = [this] { soft(); };
  }

  std::optional<Word> decode(const Received& received) const override {
    return (received.soft.empty() ? *hard_ : soft()).decode(received);
  }
  void decode_batch(const Batch& words, Rows failed) const override {
    (words.soft.empty() ? *hard_ : soft()).decode_batch(words, failed);
  }

  std::vector<Step> explain(const Received& received) const override { return hard_->explain(received); }
  bool survives(const Damage& damage) const override { return hard_->survives(damage); }

 private:
  const Decoder& soft() const {
    if (is_built_) return *soft_;
    const std::scoped_lock lock(building_);
    if (!soft_) soft_ = soft_nearest_decoder(code_);
    is_built_ = true;
    return *soft_;
  }

  const Code& code_;
  std::unique_ptr<Decoder> hard_;
  mutable std::atomic<bool> is_built_ = false;  // so that batches take no lock
  mutable std::mutex building_;
  mutable std::unique_ptr<Decoder> soft_;
};

}  // namespace

std::unique_ptr<Decoder> with_soft_nearest(const Code& code, std::unique_ptr<Decoder> hard) {
  return std::make_unique<HardOrSoft>(code, std::move(hard));
}

}  // namespace fecsim
