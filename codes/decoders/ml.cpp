// The decoder that always delivers a nearest codeword.
#include <atomic>
#include <mutex>

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/error.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/soft/reliability.hpp"
#include "codes/simd/soft.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// The smallest trellis of a linear code, with its positions in their own order.
// This is the syndrome trellis less its dead ends. It is built from a basis in which no two rows start, or end, at
// the same position: a state is then the coefficients of the rows that have started and not yet ended.

constexpr size_t kMostGeneratorBits = size_t{1} << 24;
constexpr size_t kMostStateBits = 18;
constexpr size_t kMostStates = size_t{1} << 22;
constexpr size_t kNone = SIZE_MAX;

size_t first_one(std::span<const uint64_t> row) {
  size_t limb = 0;
  while (row[limb] == 0) ++limb;
  return 64 * limb + std::countr_zero(row[limb]);
}

size_t last_one(std::span<const uint64_t> row) {
  size_t limb = row.size() - 1;
  while (row[limb] == 0) --limb;
  return 64 * limb + 63 - std::countl_zero(row[limb]);
}

// Adds earlier-placed rows to `row` until the position that `edge_of` gives is free, and places it there.
void place(PackedBits& basis, size_t row, Positions& row_at, size_t (*edge_of)(std::span<const uint64_t>)) {
  while (row_at[edge_of(basis[row])] != kNone) xor_limbs(basis[row], basis[row_at[edge_of(basis[row])]], basis[row]);
  row_at[edge_of(basis[row])] = row;
}

PackedBits binary_basis(const LinearCode& code) {
  const size_t width = code.shape().width();
  Word image(code.shape().n * width);
  PackedBits basis(code.shape().k * width, image.size());
  for (size_t row = 0; row < code.shape().k * width; ++row) {
    Word information(code.shape().k);
    information[row / width] = Symbol{1} << row % width;
    const Word word = code.form().encode(information);
    for (size_t bit = 0; bit < image.size(); ++bit) image[bit] = bit_of(word, width, bit) ? 1 : 0;
    basis.set(row, image);
  }
  return basis;
}

// Of the bits of a code over GF(2^m). Nothing if it is too large.
std::optional<Trellis> minimal_trellis(const LinearCode& code) {
  const size_t n = code.shape().n * code.shape().width();
  const size_t k = code.shape().k * code.shape().width();
  if (n * k > kMostGeneratorBits) return std::nullopt;
  PackedBits basis = binary_basis(code);
  Positions starting(n, kNone);
  Positions ending(n, kNone);
  for (size_t row = 0; row < k; ++row) place(basis, row, starting, first_one);
  // A row only takes in rows that start after it, so it keeps its start.
  for (size_t i = n; i-- > 0;) {
    if (starting[i] != kNone) place(basis, starting[i], ending, last_one);
  }

  Trellis trellis{.states = {}, .starts = {0}};
  Positions active;  // bit j of a state is the coefficient of row active[j]
  for (size_t i = 0; i < n; ++i) {
    const uint32_t old_bits = (1U << active.size()) - 1;
    if (starting[i] != kNone) active.push_back(starting[i]);
    uint32_t column = 0;
    for (size_t j = 0; j < active.size(); ++j) column |= basis.at(active[j], i) << j;
    const auto ended = std::ranges::find(active, ending[i]);
    const uint32_t below_ended = (1U << (ended - active.begin())) - 1;
    const uint32_t ended_bit = ended == active.end() ? 0 : below_ended + 1;
    if (ended_bit != 0) active.erase(ended);

    const uint32_t count = 1U << active.size();
    if (active.size() > kMostStateBits || trellis.states.size() + count > kMostStates) return std::nullopt;
    const auto branch = [&](uint32_t rows) { return 2 * (rows & old_bits) + std::popcount(rows & column) % 2; };
    for (uint32_t state = 0; state < count; ++state) {
      const uint32_t rows = (state & below_ended) | (state & ~below_ended) << 1;
      trellis.states.push_back({branch(rows), branch(rows | ended_bit)});
    }
    trellis.starts.push_back(trellis.states.size());
    trellis.widest = std::max<size_t>(trellis.widest, count);
  }
  return trellis;
}

// The codeword that is nearest in Euclidean distance to the soft values.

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

// `hard` decodes words that have no soft values. The decoder for the others is built, or refused, when first needed.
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

std::unique_ptr<Decoder> nearest_decoder(const Code& code) {
  if (is_shifted(code)) return with_shift_of(code, nearest_decoder(code.unshifted()));
  const Guarantee guarantee = Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::nearest);
  std::unique_ptr<Decoder> decoder = general_decoder(code, guarantee);
  if (!decoder) {
    refuse(R"("ml" is not feasible for this {} code: it has too many words to search and too many cosets to list; )"
           R"(use "bounded", "erasure" on an erasure channel, or "osd" or "chase" on soft values)",
           parameters_of(code));
  }
  return std::make_unique<HardOrSoft>(code, std::move(decoder));
}

DecoderFamily ml_family() {
  return {
      {.name = "ml",
       .summary =
           "Delivers a nearest codeword, ignoring erased symbols and breaking ties by a fixed rule. It never fails. "
           "On soft values the distance is Euclidean.",
       .parameters = {},
       .example = R"("ml")"},
      [](const Code& code, Arguments&) { return nearest_decoder(code); },
      /*needs_no_structure=*/true};
}

}  // namespace fecsim
