#include "codes/decoders/arithmetic.hpp"

#include "codes/analysis/residue_leaders.hpp"

namespace fecsim {
namespace {

using Beyond = Guarantee::Beyond;

constexpr double kTableSteps = 4e9;
constexpr size_t kSmallTable = size_t{1} << 18;
constexpr size_t kLeadersPerCodeword = 4096;  // past this a search saves more set-up than it costs
constexpr size_t kMostSearchedDigits = size_t{1} << 22;

// An erased digit is read as 0, so it costs as much as an error, which a Guarantee cannot say. With d = 1 it promises
// nothing in the Hamming metric, and `survives` says the rest.
class ArithmeticDecoder : public Decoder {
 public:
  ArithmeticDecoder(size_t t, Beyond beyond)
      : Decoder(Traits{.guarantee = {.t = t, .d = 1, .beyond = beyond}, .sees_only_errors = false}) {}

  // A changed digit is one term c r^i, so this holds whether the damage is counted in digits or in terms.
  bool survives(const Damage& damage) const override { return damage.errors + damage.erasures <= guarantee().t; }

 protected:
  bool is_bounded() const { return guarantee().beyond == Beyond::fails; }
  bool gives_up_on(const Received& received) const { return is_bounded() && received.erasures.size() > guarantee().t; }
};

class ByResidue : public ArithmeticDecoder {
 public:
  ByResidue(const ArithmeticCode& code, size_t t, Beyond beyond)
      : ArithmeticDecoder(t, beyond), code_(code), leaders_(code) {}

  bool fill_table() {
    const auto is_full = [&] { return leaders_.complete() || (is_bounded() && leaders_.radius() == guarantee().t); };
    Budget::of_steps(kTableSteps).within(kTableSteps, [&](Budget& part) {
      while (!is_full() && leaders_.grow(part)) continue;
    });
    return is_full();
  }

  std::optional<Word> decode(const Received& received) const override {
    const std::optional<uint64_t> message = leaders_.nearest_message(received.symbols);
    if (!message || gives_up_on(received)) return std::nullopt;
    return code_.codeword(*message);
  }

 private:
  const ArithmeticCode& code_;
  ResidueLeaders leaders_;
};

// For few codewords and many residues.
class BySearch : public ArithmeticDecoder {
 public:
  BySearch(const ArithmeticCode& code, size_t t, Beyond beyond) : ArithmeticDecoder(t, beyond), code_(code) {
    for (uint64_t index = 0; index < code.size(); ++index) codewords_.push_back(code.codeword(index));
  }

  std::optional<Word> decode(const Received& received) const override {
    if (gives_up_on(received)) return std::nullopt;
    // The quotient is right for a clean word, and next to right after errors in low digits.
    const size_t first = code_.message_of(received.symbols)[0];
    size_t nearest = first;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < codewords_.size() && least > guarantee().t; ++i) {
      const size_t index = (first + i) % codewords_.size();
      const size_t distance = code_.ring().distance(received.symbols, codewords_[index]);
      if (distance < least) nearest = index;
      least = std::min(least, distance);
    }
    if (is_bounded() && least > guarantee().t) return std::nullopt;
    return codewords_[nearest];
  }

 private:
  const ArithmeticCode& code_;
  std::vector<Word> codewords_;
};

// Null if neither method is feasible.
std::unique_ptr<Decoder> cheapest(const ArithmeticCode& code, size_t t, Beyond beyond) {
  mpz_class leaders = code.multiplier();
  if (beyond == Beyond::fails) leaders = std::min(leaders, arithmetic_ball_at_most(code.shape(), t));
  const bool can_search = code.size() * code.shape().n <= kMostSearchedDigits;
  if (leaders <= std::min(kSmallTable, kLeadersPerCodeword * code.size()) || !can_search) {
    auto decoder = std::make_unique<ByResidue>(code, t, beyond);
    if (decoder->fill_table()) return decoder;
  }
  return can_search ? std::make_unique<BySearch>(code, t, beyond) : nullptr;
}

}  // namespace

std::unique_ptr<Decoder> arithmetic_decoder(const std::string& name, const Code& code, Arguments& arguments) {
  const size_t d = code.distance().at_least();
  const size_t most = (d - 1) / 2;
  size_t t = name == "detect" ? 0 : most;
  if (name == "bounded") {
    if (!code.distance().exact && !arguments.has("t")) {
      refuse(R"("bounded" needs the distance of this {} code, and the search only proved that it is at least {}; )"
             R"(give the decoder a "t" of at most {}, or use "detect")",
             parameters_of(code), d, most);
    }
    t = arguments.count_or("t", most);
    if (t > most) arguments.refuse("t", "{} errors are too many for distance {}; the most is {}", t, d, most);
  } else if (name != "ml" && name != "detect") {
    refuse(R"("{}" works in the Hamming metric, and this is an arithmetic code; use "bounded", "ml" or "detect")",
           name);
  }
  auto decoder = cheapest(*as_arithmetic(code), t, name == "ml" ? Beyond::nearest : Beyond::fails);
  if (!decoder) {
    refuse(R"("{}" is not feasible for this {} code: it has too many words to search and too many residues to list; )"
           R"(use "bounded" with a small "t", or "detect")",
           name, parameters_of(code));
  }
  return decoder;
}

}  // namespace fecsim
