#include "sim/cli/output/outcomes_table.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codes/core/code.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

constexpr std::array<std::pair<const char*, Estimate Outcome::*>, 3> kShares{
    {{"corrected", &Outcome::corrected}, {"detected", &Outcome::detected}, {"miscorrected", &Outcome::miscorrected}}};

// Near 1 it takes more digits, so that "1" means all.
std::string share_text(double share, int digits) {
  if (share > 0.9 && share < 1) digits = std::max(digits, 2 - static_cast<int>(std::log10(1 - share)));
  return fmt::format("{:.{}g}", share, digits);
}

std::string share_cell(const Estimate& share) {
  if (share.low == share.high) return share_text(share.value, 6);
  return fmt::format("{} [{}, {}]", share_text(share.value, 4), share_text(share.low, 4), share_text(share.high, 4));
}

}  // namespace

std::string outcomes_as_json(const Codec& codec, const std::vector<Outcome>& by_weight) {
  JsonOutput rows = JsonOutput::array();
  for (size_t w = 0; w < by_weight.size(); ++w) {
    const Outcome& outcome = by_weight[w];
    JsonOutput row = JsonOutput::object({{"weight", w}, {"exact", outcome.samples == 0}, {"samples", outcome.samples}});
    for (const auto& [name, member] : kShares) {
      const Estimate& share = outcome.*member;
      row.set(name, share.value).set(std::string(name) + "_lo", share.low).set(std::string(name) + "_hi", share.high);
    }
    rows.append(std::move(row));
  }
  const Shape& shape = codec.code->shape();
  return JsonOutput::object({{"q", shape.q},
                             {"n", shape.n},
                             {"k", shape.counts_symbols() ? JsonOutput(shape.k) : JsonOutput()},
                             {"words_per_trial", shape.words_per_trial},
                             {"decoder", codec.decoder_name},
                             {"t", codec.decoder->guarantee().t},
                             {"confidence", kOutcomeConfidence},
                             {"outcomes", rows}})
      .text();
}

std::string outcomes_as_text(const Codec& codec, const std::vector<Outcome>& by_weight) {
  const auto is_safe = [&](size_t w) { return w < by_weight.size() && by_weight[w].corrected.low == 1; };
  size_t first = 0;
  while (is_safe(first) && is_safe(first + 1)) ++first;

  std::vector<Cells> rows{{"weight", "corrected", "detected", "miscorrected", "found"}};
  bool has_samples = false;
  for (size_t w = first; w < by_weight.size(); ++w) {
    const Outcome& outcome = by_weight[w];
    has_samples |= outcome.samples > 0;
    Cells& row = rows.emplace_back(Cells{w == first && w > 0 ? fmt::format("0..{}", w) : fmt::to_string(w)});
    for (const auto& [name, member] : kShares) row.push_back(share_cell(outcome.*member));
    row.push_back(outcome.samples == 0 ? "exactly" : fmt::format("from {} samples", outcome.samples));
  }
  const size_t words = codec.code->shape().words_per_trial;
  return fmt::format("{}, {}: {}\n{}{}", parameters_of(*codec.code), printable(codec.decoder_name),
                     words == 1 ? "shares of the error patterns of each weight"
                                : fmt::format("shares of the {} words of a trial, by the errors in it", words),
                     align_columns(rows, Align::right),
                     has_samples ? fmt::format("brackets hold {:g}% intervals\n", 100 * kOutcomeConfidence) : "");
}

}  // namespace fecsim
