#include "codes/analysis/codewords.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/polar/polar_code.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/soft_words.hpp"

namespace fecsim {
namespace {

Word transformed(Word u) {
  for (size_t half = 1; half < u.size(); half *= 2) {
    for (size_t i = 0; i < u.size(); ++i) u[i] ^= (i & half) == 0 ? u[i + half] : 0;
  }
  return u;
}

// The min-sum LLRs of the subtree of `size` bits that follows `decided`.
Reals next_llrs(const Reals& llrs, WordView decided, size_t size = 1, double most = INFINITY) {
  const size_t half = llrs.size() / 2;
  if (half < size) return llrs;
  Reals next(half);
  const bool is_left = decided.size() < half;
  const Word left = is_left ? Word() : transformed({decided.begin(), decided.begin() + static_cast<long>(half)});
  for (size_t i = 0; i < half; ++i) {
    const double a = llrs[i];
    const double b = llrs[i + half];
    next[i] = is_left ? std::copysign(std::min(std::abs(a), std::abs(b)), a * b) : b + (left[i] == 0 ? a : -a);
    next[i] = std::clamp(next[i], -most, most);
  }
  return next_llrs(next, decided.subspan(is_left ? 0 : half), size, most);
}

// The textbook's list decoder, a bit at a time. It gives nothing if a tie decides which paths live.
std::optional<Word> plain_list(const Reals& llrs, const std::vector<bool>& is_free, size_t list) {
  std::vector<std::pair<double, Word>> paths(1);
  for (const bool branches : is_free) {
    std::vector<std::pair<double, Word>> longer;
    for (const auto& [cost, u] : paths) {
      const double llr = next_llrs(llrs, u)[0];
      for (Symbol bit = 0; bit <= (branches ? 1 : 0); ++bit)
        longer.emplace_back(cost + std::max(0.0, bit == 0 ? -llr : llr), u).second.push_back(bit);
    }
    std::ranges::sort(longer);
    if (longer.size() > list && longer[list - 1].first == longer[list].first) return {};
    longer.resize(std::min(list, longer.size()));
    paths = longer;
  }
  if (paths.size() > 1 && paths[0].first == paths[1].first) return {};
  return transformed(paths[0].second);
}

// The fixed-point model, as docs/hardware.md gives it.
class PlainModel {
 public:
  PlainModel(const PolarCode& code, Reals llrs, size_t list, int bits, double step)
      : code_(code),
        most_((1 << (bits - 1)) - 1),
        limit_(2 * most_ + 1),
        inputs_(std::move(llrs)),
        paths_(list, {limit_}) {
    for (double& llr : inputs_) llr = std::clamp(std::round(llr / step), -most_, most_);
    for (const size_t position : code.tree().shortened) inputs_[position] = most_;
    paths_[0].cost = 0;
    for (size_t next = 0; next < inputs_.size(); next = paths_[0].u.size())
      code.tree().is_free(next) ? fork() : freeze(frozen_from(next));
  }

  // Whether it fails, and the message that it delivers.
  std::pair<bool, Word> result() const {
    const auto rows_of = [](const Path& path) {
      std::vector<Row> rows(path.u.size());
      std::ranges::transform(transformed(path.u), rows.begin(), [](Symbol bit) { return Row::filled(bit != 0); });
      return rows;
    };
    const auto rank = [&](const Path& path) { return std::pair(!code_.passes_crc(rows_of(path))[0], path.cost); };
    const Path best = std::ranges::min(paths_, {}, rank);
    std::vector<Row> word = rows_of(best);
    std::vector<Row> message(code_.shape().k);
    code_.read_messages({.bits = word}, {.bits = message});
    return {rank(best).first, Batch{.bits = message}.word(0)};
  }

 private:
  struct Path {
    double cost;
    Word u = {};
    unsigned precoder = 0;
  };

  size_t frozen_from(size_t first) const {
    size_t size = 1;
    for (; first % (2 * size) == 0 && !code_.tree().is_precoded(); size *= 2) {
      for (size_t i = size; i < 2 * size; ++i) {
        if (code_.tree().is_free(first + i)) return size;
      }
    }
    return size;
  }

  Symbol added(const Path& path) const {
    return code_.tree().is_precoded() && code_.tree().precoder.adds[path.u.size()] ? path.precoder % 2 : 0;
  }

  Path extended(Path path, Symbol bit) const {
    const Precoder& precoder = code_.tree().precoder;
    path.precoder =
        (path.precoder / 2) ^ ((bit ^ added(path)) * precoder.taps) ^ (path.precoder % 2 * precoder.feedback);
    path.u.push_back(bit);
    return path;
  }

  void freeze(size_t size) {
    std::vector<Reals> llrs(paths_.size());
    std::ranges::transform(paths_, llrs.begin(),
                           [&](const Path& path) { return next_llrs(inputs_, path.u, size, most_); });
    for (size_t i = 0; i < size; ++i) {
      for (size_t p = 0; p < paths_.size(); ++p) {
        const Symbol bit = added(paths_[p]);
        paths_[p].cost = std::min(limit_, paths_[p].cost + std::max(0.0, bit == 0 ? -llrs[p][i] : llrs[p][i]));
        paths_[p] = extended(paths_[p], bit);
      }
      if (i % 16 != 15 && i + 1 != size) continue;
      const double least = std::ranges::min(paths_, {}, &Path::cost).cost;
      for (Path& path : paths_) path.cost -= path.cost < limit_ ? least : 0;
    }
  }

  void fork() {
    std::vector<Path> rivals;
    for (Path& path : paths_) {
      const double llr = next_llrs(inputs_, path.u, 1, most_)[0];
      if (std::abs(llr) < most_) rivals.emplace_back(extended(path, llr < 0 ? 0 : 1)).cost += std::abs(llr);
      path = extended(path, llr < 0 ? 1 : 0);
    }
    std::ranges::stable_sort(rivals, {}, &Path::cost);
    for (const Path& rival : rivals) {
      Path& dearest = *std::ranges::max_element(paths_, {}, &Path::cost);
      if (rival.cost < dearest.cost) dearest = rival;
    }
  }

  const PolarCode& code_;
  double most_;
  double limit_;
  Reals inputs_;
  std::vector<Path> paths_;
};

// The decoder of a rate-matched code's mother, alone.
Codec of_mother(Codec codec) {
  while (const Wrapper* wrapper = codec.code->wrapper()) {
    codec.code = {codec.code, &wrapper->inner()};
    codec.decoder = {codec.decoder, codec.decoder->traits().inner};
  }
  return codec;
}

}  // namespace

TEST_CASE("with bits, sc and scl give the very words of the manual's model") {
  struct Setting {
    size_t list;
    int bits;
    double step;
  };
  for (const char* code : {R"("type": "polar", "n": 128, "k": 20, "crc": "CRC-5/USB")",
                           R"("type": "polar", "n": 64, "k": 44)", R"("type": "polar", "n": 4, "k": 3)",
                           R"("type": "polar", "n": 32, "k": 16, "construction": "reed_muller", "convolution": 133)",
                           R"("type": "polar_5g", "n": 52, "k": 24)", R"("type": "polar_5g", "n": 44, "k": 14)"}) {
    // The finer steps clip often, and the coarser ones tie often.
    for (const auto& [list, bits, step] : std::initializer_list<Setting>{{1, 4, 1},
                                                                         {1, 8, 0.03125},
                                                                         {1, 9, 0.015625},
                                                                         {3, 4, 0.5},
                                                                         {8, 8, 0.25},
                                                                         {8, 8, 0.03125},
                                                                         {11, 6, 0.5},
                                                                         {5, 12, 0.00390625},
                                                                         {17, 9, 0.03125}}) {
      const std::string type = list == 1 ? R"("sc")" : fmt::format(R"("scl", "list": {})", list);
      const std::string json =
          fmt::format(R"({{{}, "decoder": {{"type": {}, "bits": {}, "step": {}}}}})", code, type, bits, step);
      CAPTURE(json);
      const Codec codec = of_mother(parse_codec(json));
      const auto& polar = dynamic_cast<const PolarCode&>(*codec.code);
      for (const SoftTrial& trial : soft_trials(codec, 0.6 * polar.shape().rate())) {
        const auto [failed, message] = PlainModel(polar, trial.llrs, list, bits, step).result();
        REQUIRE(trial.failed == failed);
        REQUIRE(trial.decoded == polar.encode(message));
      }
    }
  }
}

TEST_CASE("the shortcuts of sc and scl leave the words of a plain decoder") {
  for (const char* code : {R"("type": "polar", "n": 64, "k": 36)", R"("type": "polar", "n": 32, "k": 9)",
                           R"("type": "polar", "n": 16, "k": 9, "frozen": [1, 2, 6, 7, 8, 11, 15], "counted_from": 0)",
                           R"("type": "reed_muller", "r": 3, "m": 5)"}) {
    for (const size_t list : {1, 2, 5, 8, 16}) {
      CAPTURE(code, list);
      const Codec codec = parse_codec(fmt::format(R"({{{}, "decoder": {{"type": "scl", "list": {}}}}})", code, list));
      const std::vector<SoftTrial> trials = soft_trials(codec, 0.5);
      std::vector<bool> is_free(codec.code->shape().n);
      for (const SoftTrial& trial : trials) {
        const Word u = transformed(trial.sent);
        for (size_t i = 0; i < u.size(); ++i) is_free[i] = is_free[i] || u[i] != 0;
      }
      size_t compared = 0;
      for (const SoftTrial& trial : trials) {
        const std::optional<Word> plain = plain_list(trial.llrs, is_free, list);
        if (plain) REQUIRE(trial.decoded == *plain);
        compared += plain ? 1 : 0;
      }
      CHECK(compared >= 4);
    }
  }
}

TEST_CASE("a list that holds every path delivers the likeliest codeword") {
  for (const char* code : {R"("n": 32, "k": 8)", R"("n": 16, "k": 8, "systematic": true)",
                           R"("n": 32, "k": 8, "construction": "reed_muller", "convolution": 133)",
                           R"("n": 16, "k": 3, "crc": "CRC-5/USB")"}) {
    CAPTURE(code);
    const Codec codec =
        parse_codec(fmt::format(R"({{"type": "polar", {}, "decoder": {{"type": "scl", "list": 256}}}})", code));
    const Matrix codewords = all_codewords(*codec.code);
    for (const SoftTrial& trial : soft_trials(codec, 0.2)) {
      REQUIRE_FALSE(trial.failed);
      REQUIRE(cost_of(trial.llrs, trial.decoded) == least_cost(trial.llrs, codewords));
    }
  }
}

}  // namespace fecsim
