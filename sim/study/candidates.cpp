#include "sim/study/candidates.hpp"

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/channel_entry.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/given_object.hpp"

namespace fecsim {
namespace {

using text::Json;

std::vector<Ladder> ladders_of(const Description& family, size_t bits) {
  if (family.ladders) return family.ladders(bits);
  std::vector<std::string> needed;
  for (const Parameter& parameter : family.parameters) {
    if (parameter.required) needed.push_back(parameter.name);
  }
  std::ranges::sort(needed);
  if (needed.empty()) return {{family.name}};
  if (needed == Texts{"k"}) return {{fmt::format("{}:k={}", family.name, bits)}};
  if (needed != Texts{"k", "n"}) return {};
  // Simulation could not tell nearer lengths apart.
  Ladder ladder;
  for (size_t n = bits + 1; n <= 6 * bits + 64; n += 1 + (n - bits) / 24)
    ladder.push_back(fmt::format("{}:k={},n={}", family.name, bits, n));
  return {ladder};
}

Json wrapped(const char* type, Json code) { return {Json::Object{{"type", {type}}, {"code", std::move(code)}}}; }

}  // namespace

Candidates::Candidates(size_t bits, const std::string& channel) : bits_(bits) {
  // Reading it puts what its files hold in place of their names.
  channel_ = experiment::with_object(channel, "channel", channel_families(),
                                     [](Json& json, const std::string& place, const std::filesystem::path& folder) {
                                       experiment::read_channel_entry(json, place, folder);
                                       return json;
                                     });
  parse_channel(to_text(channel_), {{.n = kMaxLength, .k = bits}});
  for (const CodeFamily& family : code_families()) {
    for (Ladder& ladder : ladders_of(family.description, bits)) {
      if (!ladder.empty()) ladders_.push_back(std::move(ladder));
    }
  }
}

std::optional<Candidate> Candidates::at(size_t ladder, size_t rung, const Form& form) {
  const auto [place, is_new] = known_.try_emplace({ladder, rung});
  if (is_new) place->second = made(experiment::parse_short_form(ladders_[ladder][rung], ""));
  std::optional<Candidate> candidate = place->second;
  if (candidate && form.extended) {
    if (candidate->d % 2 == 0 || candidate->d == 1) return std::nullopt;  // it gains nothing, or is a "parity" code
    candidate->code = wrapped("extend", std::move(candidate->code));
    ++candidate->shape.n;
    ++candidate->d;
  }
  if (candidate && !form.decoder.empty()) candidate->code.set("decoder", {candidate->decoder = form.decoder});
  return candidate;
}

std::optional<Candidate> Candidates::made(Json code) {
  const std::optional<Plan> plan = plan_of(code);
  if (!plan) return std::nullopt;
  const Codec& codec = plan->curves[0].codec;
  const Shape& shape = codec.code->shape();
  const size_t symbols = (bits_ + shape.width() - 1) / shape.width();
  if (!shape.counts_bits() || shape.metric != Metric::hamming || shape.issued != 0 || shape.words_per_trial > 1 ||
      shape.k < symbols)
    return std::nullopt;
  if (shape.k == symbols)
    return Candidate{std::move(code), shape, codec.decoder_name, codec.code->is_on_a_graph(),
                     codec.decoder->guarantee().d};
  Json shortened = wrapped("shorten", std::move(code));
  shortened.set("count", {Json::Number{std::to_string(shape.k - symbols)}});
  return made(std::move(shortened));
}

std::optional<Plan> Candidates::plan_of(const Json& code) {
  auto& [text, plan] = last_plan_;
  if (text == to_text(code)) return plan;
  text = to_text(code);
  try {
    plan = parse_experiment(fmt::format(R"({{"codes": [{}], "channels": [{}]}})", text, to_text(channel_)));
  } catch (const InputError&) {
    plan.reset();
  }
  return plan;
}

std::shared_ptr<const Channel> Candidates::channel_for(const Shape& shape) const {
  try {
    return parse_channel(to_text(channel_), {shape});
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace fecsim
