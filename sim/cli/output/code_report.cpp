#include "sim/cli/output/code_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <string>
#include <vector>

#include "codes/analysis/structure.hpp"
#include "codes/graph/graph_report.hpp"
#include "codes/standards/best_codes.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/text/word_text.hpp"

namespace fecsim {
namespace {

// From a map of sizes, such as degrees or weights, to how many have each.
std::string counts_text(const auto& counts, const char* key_name) {
  std::vector<std::string> items;
  items.reserve(counts.size());
  for (const auto& [key, count] : counts) items.push_back(fmt::format("{} of {} {}", count, key_name, key));
  return items.empty() ? "unknown" : fmt::to_string(fmt::join(items, ", "));
}

// The share of the edges at nodes of each degree.
JsonOutput edge_shares_json(const std::map<size_t, size_t>& degrees, size_t edges) {
  std::map<size_t, double> shares;
  for (const auto& [degree, count] : degrees)
    shares[degree] = static_cast<double>(degree * count) / static_cast<double>(edges);
  return shares;
}

void add_graph(const GraphReport& report, JsonOutput& object) {
  object.set("columns", report.columns).set("rows", report.rows);
  object.set("edges", report.edges).set("punctured", report.punctured);
  object.set("column_degrees", report.column_degrees).set("row_degrees", report.row_degrees);
  object.set("lambda", edge_shares_json(report.column_degrees, report.edges))
      .set("rho", edge_shares_json(report.row_degrees, report.edges));
  object.set("girth", report.cycles.girth()).set("cycles", report.cycles.counts);
  if (!report.is_binary) return;
  object.set("thresholds",
             JsonOutput::object(
                 {{"bec", report.bec.noise}, {"bsc", report.bsc.noise}, {"awgn_sigma", report.awgn_sigma.noise}}));
  object.set("threshold_ensemble", std::string(report.ensemble.name()));
}

// `rate` is that of the code as it is sent.
std::string graph_text(const GraphReport& report, double rate) {
  const ShortCycles& cycles = report.cycles;
  std::vector<Cells> rows{
      {"check matrix", fmt::format("{} by {}, with {} {}; {} columns are not sent", report.rows, report.columns,
                                   report.edges, report.is_binary ? "ones" : "nonzero elements", report.punctured)},
      {"columns", counts_text(report.column_degrees, "degree")},
      {"rows", counts_text(report.row_degrees, "degree")},
      {"girth", cycles.girth()     ? fmt::to_string(cycles.girth_at_least)
                : cycles.is_forest ? "none: there are no cycles"
                                   : fmt::format("at least {}", cycles.girth_at_least)}};
  if (cycles.girth()) rows.push_back({"short cycles", counts_text(cycles.counts, "length")});
  if (!report.is_binary) return "\nTanner graph\n" + align_columns(rows, Align::left);
  rows.push_back({"ensemble", report.ensemble.is_protograph ? "random liftings of its protograph"
                                                            : "random graphs with these degrees"});
  const auto add = [&](const char* name, const Threshold& threshold, const auto& text) {
    rows.push_back({name, threshold.noise     ? text(*threshold.noise)
                          : threshold.ran_out ? "none found; --seconds gives more time"
                                              : fmt::format("none: {}", kNoThreshold)});
  };
  add("threshold, BEC", report.bec, [](double p) { return fmt::format("p = {:.4f}", p); });
  add("threshold, BSC", report.bsc, [](double p) { return fmt::format("p = {:.3g}", p); });
  add("threshold, AWGN", report.awgn_sigma, [&](double sigma) {
    return fmt::format("sigma = {:.3f}, Eb/N0 = {:.2f} dB", sigma, -10 * std::log10(2 * rate * sigma * sigma));
  });
  return "\nTanner graph\n" + align_columns(rows, Align::left);
}

constexpr size_t kLongestJsonMatrix = 256;
constexpr size_t kLongestTextMatrix = 40;
constexpr size_t kMostTextRows = 40;
constexpr size_t kMostTextSymbols = 256;
constexpr size_t kMostTextDigits = 24;

struct Matrices {
  std::vector<Word> generator;
  std::vector<Word> checks;
};

std::optional<Matrices> matrices_of(const Code& code, size_t longest) {
  const LinearCode* linear = linear_part(code);
  if (linear == nullptr || code.shape().n > longest) return std::nullopt;
  Matrices matrices;
  for (size_t i = 0; i < code.shape().k; ++i) matrices.generator.push_back(generator_row(*linear, i));
  for (size_t i = 0; i < linear->redundancy(); ++i) matrices.checks.push_back(linear->check_row(i));
  return matrices;
}

std::optional<Word> offset_of(const Code& code) {
  if (linear_part(code) == nullptr || as_linear(code) != nullptr) return std::nullopt;
  Word offset = code.encode(Word(code.shape().k));
  return weight(offset) > 0 ? std::optional(std::move(offset)) : std::nullopt;
}

std::optional<bool> is_linear(const Code& code, const Report& report) {
  return linear_part(code) != nullptr ? !offset_of(code) : report.linear;
}

bool has_all_weights(const Report& report) { return report.weights.size() == report.shape.n + 1; }

// A mean that is not whole is given as a fraction.
template <class Count>
JsonOutput table_json(const std::vector<Count>& counts) {
  if (counts.empty()) return {};
  JsonOutput table = JsonOutput::object();
  for (size_t w = 0; w < counts.size(); ++w) {
    const mpq_class& count = counts[w];
    if (count != 0) table.set(std::to_string(w), count.get_den() == 1 ? JsonOutput(count.get_num()) : count.get_str());
  }
  return table;
}

// The least dimension of a binary code with as many words.
size_t dimension_holding(const mpz_class& size) { return mpz_sizeinbase(mpz_class(size - 1).get_mpz_t(), 2); }

std::optional<standards::BestDistance> best_linear_rival(const Report& report) {
  return standards::best_linear_distance(report.shape.q, report.shape.n, dimension_holding(report.size));
}

JsonOutput standing_json(const Report& report) {
  const Standing& standing = report.standing;
  const std::optional<standards::BestDistance> best = best_linear_rival(report);
  return JsonOutput::object({{"d", standing.d},
                             {"size_at_most", standing.size_at_most},
                             {"size_bound", standing.size_bound},
                             {"gilbert", standing.gilbert},
                             {"linear_k_at_most", standing.linear_k_at_most},
                             {"largest_d", standing.largest_d},
                             {"optimal", standing.optimal},
                             {"d_known", best ? JsonOutput(best->known) : JsonOutput()},
                             {"d_most", best ? JsonOutput(best->most) : JsonOutput()},
                             {"source", best ? JsonOutput(std::string(standards::kBestCodesSource)) : JsonOutput()}});
}

std::string text_of(bool flag) { return flag ? "yes" : "no"; }
std::string text_of(uint64_t number) { return std::to_string(number); }
std::string text_of(const std::string& text) { return printable(text); }
std::string text_of(const std::map<size_t, uint64_t>& counts) { return counts_text(counts, "weight"); }

std::string text_of(const Word& word) {
  if (word.size() <= kMostTextSymbols) return format_word(word, UINT64_MAX);
  return format_word(WordView(word).first(kMostTextSymbols), UINT64_MAX) + " ... --json gives the rest";
}

// A long number is cut to its first digits.
std::string text_of(const mpz_class& count) {
  std::string digits = count.get_str();
  if (digits.size() <= kMostTextDigits) return digits;
  return fmt::format("{}.{}...e{}", digits[0], digits.substr(1, 5), digits.size() - 1);
}

std::string text_of(const mpq_class& mean) { return mean.get_den() == 1 ? text_of(mean.get_num()) : mean.get_str(); }

std::string text_of(const DistanceRange& range) {
  return range.settled() ? text_of(range.least) : fmt::format("from {} to {}", range.least, range.most);
}

template <class T>
std::string text_of(const std::optional<T>& value) {
  return value ? text_of(*value) : "unknown";
}

template <class Count>
std::string table_text(const std::string& title, const std::vector<Count>& counts) {
  std::vector<Cells> rows;
  size_t w = 0;
  for (; w < counts.size() && rows.size() < kMostTextRows; ++w) {
    if (counts[w] != 0) rows.push_back({text_of(w), text_of(counts[w])});
  }
  if (rows.empty()) return fmt::format("\n{}: unknown\n", title);
  while (w < counts.size() && counts[w] == 0) ++w;
  if (w < counts.size()) rows.push_back({"...", "--json gives the rest"});
  return fmt::format("\n{}\n{}", title, align_columns(rows, Align::right));
}

std::string matrix_text(const std::string& title, const std::vector<Word>& rows, size_t q) {
  std::string text = rows.empty() ? "" : "\n" + title + "\n";
  for (const Word& row : rows) text += "  " + format_word(row, q) + "\n";
  return text;
}

std::string standing_text(const Report& report) {
  const Standing& standing = report.standing;
  std::vector<Cells> rows{{fmt::format("most words at d = {}", standing.d),
                           fmt::format("{} ({})", text_of(standing.size_at_most), standing.size_bound)},
                          {"Gilbert's bound promises", text_of(standing.gilbert)},
                          {"largest k of a linear code", "at most " + text_of(standing.linear_k_at_most)},
                          {"largest d at this size", "at most " + text_of(standing.largest_d)},
                          {"optimal", text_of(standing.optimal)}};
  if (!standing.linear_k_at_most) rows.erase(rows.begin() + 2);
  if (const std::optional<standards::BestDistance> best = best_linear_rival(report)) {
    const char* verdict = standing.d > best->most ? "; this code beats every linear one" : "";
    rows.push_back({fmt::format("best known linear [{},{}]", report.shape.n, dimension_holding(report.size)),
                    fmt::format("d = {}, and none has more{}{}", best->known,
                                best->most > best->known ? fmt::format(" than {}", best->most) : "", verdict)});
    rows.push_back({"", fmt::format("({})", standards::kBestCodesSource)});
  }
  return "\nagainst the bounds\n" + align_columns(rows, Align::left);
}

void add_facts(std::vector<Fact> facts, std::vector<Cells>& rows) {
  for (Fact& fact : facts) {
    std::ranges::replace(fact.name, '_', ' ');
    rows.push_back({fact.name, std::visit([](const auto& value) { return text_of(value); }, fact.value)});
  }
}

// The facts begin with q, n and k. The code's own are added.
std::string report_of_facts(const Code& code, std::vector<Fact> facts, double rate, bool as_json) {
  std::ranges::move(code.facts(), std::back_inserter(facts));
  if (!as_json) {
    std::vector<Cells> rows;
    add_facts(facts, rows);
    rows.insert(rows.begin() + 3, {"rate", fmt::format("{:.6g}", rate)});
    return align_columns(rows, Align::left);
  }
  JsonOutput object = JsonOutput::object();
  for (const Fact& fact : facts) object.set(fact.name, fact.value);
  return object.set("rate", rate).text() + "\n";
}

}  // namespace

std::string transmissions_report(const Code& code, bool as_json) {
  const Shape& shape = code.shape();
  const auto& [most, first, step] = shape.transmissions;
  const double rate = shape.rate() * static_cast<double>(shape.n) / static_cast<double>(first);
  const std::vector<Fact> facts{{"q", shape.q},          {"n", first},   {"k", shape.k},
                                {"transmissions", most}, {"step", step}, {"most_symbols", shape.n}};
  return report_of_facts(code, facts, rate, as_json);
}

std::string stream_report(const Code& code, bool as_json) {
  const Shape& shape = code.shape();
  const std::vector<Fact> facts{{"q", shape.q},
                                {"n", shape.n},
                                {"k", shape.k},
                                {"words_per_trial", shape.words_per_trial},
                                {"symbols_per_trial", shape.trial_length()},
                                {"d_at_least", code.distance().at_least()}};
  return report_of_facts(code, facts, shape.rate(), as_json);
}

std::string report_as_json(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph) {
  const Shape& shape = report.shape;
  JsonOutput object = JsonOutput::object();
  object.set("q", shape.q).set("n", shape.n).set("k", shape.counts_symbols() ? JsonOutput(shape.k) : JsonOutput());
  object.set("size", report.size).set("rate", shape.rate());
  if (shape.words_per_trial > 1) object.set("words_per_trial", shape.words_per_trial);
  const auto set_range = [&](const std::string& name, const DistanceRange& range) {
    object.set(name, range.value()).set(name + "_at_least", range.least).set(name + "_at_most", range.most);
  };
  set_range("d", report.distance);
  object.set("designed_distance", code.distance().designed).set("t", t);
  set_range("covering_radius", report.covering_radius);
  object.set("external_distance", report.external_distance).set("linear", is_linear(code, report));
  object.set("perfect", report.perfect).set("mds", report.mds).set("self_dual", report.self_dual);
  object.set("uniformly_packed", report.uniformly_packed);
  object.set("bounds", shape.metric == Metric::hamming ? standing_json(report) : JsonOutput());
  if (graph) add_graph(*graph, object);
  for (const Fact& fact : code.facts()) object.set(fact.name, fact.value);

  object.set("weights", has_all_weights(report) ? table_json(report.weights) : JsonOutput());
  if (!has_all_weights(report) && !report.weights.empty()) object.set("lowest_weights", table_json(report.weights));
  if (linear_part(code) == nullptr) object.set("distance_distribution", table_json(report.distance_distribution));
  object.set("coset_weights", table_json(report.coset_weights));
  const std::optional<Matrices> matrices = matrices_of(code, kLongestJsonMatrix);
  object.set("generator", matrices ? JsonOutput(matrices->generator) : JsonOutput());
  object.set("parity_check", matrices ? JsonOutput(matrices->checks) : JsonOutput());
  if (const std::optional<Word> offset = offset_of(code)) object.set("offset", *offset);
  return object.text();
}

std::string report_as_text(const Code& code, const Report& report, std::optional<size_t> t,
                           const std::optional<GraphReport>& graph) {
  const Shape& shape = report.shape;
  const std::optional<Word> offset = offset_of(code);
  std::vector<Cells> rows{{"q", text_of(shape.q)}, {"n", text_of(shape.n)}};
  if (shape.counts_symbols()) rows.push_back({"k", text_of(shape.k)});
  rows.push_back({"size", text_of(report.size)});
  rows.push_back({"rate", fmt::format("{:.6g}", shape.rate())});
  if (shape.words_per_trial > 1) rows.push_back({"words a trial", text_of(shape.words_per_trial)});
  rows.push_back({"d", text_of(report.distance)});
  if (const Distance& distance = code.distance(); distance.designed)
    rows.push_back({distance.declared ? "declared distance" : "designed distance", text_of(distance.designed)});
  rows.push_back({"t", t ? text_of(*t) : "none: the decoder cannot be built"});
  rows.push_back({"covering radius", text_of(report.covering_radius)});
  rows.push_back({"linear", offset ? "no: a linear code plus one word" : text_of(is_linear(code, report))});
  rows.push_back({"perfect", text_of(report.perfect)});
  if (shape.metric == Metric::hamming) {
    rows.push_back({"MDS", text_of(report.mds)});
    rows.push_back({"self-dual", text_of(report.self_dual)});
    rows.push_back({"uniformly packed", text_of(report.uniformly_packed)});
  }
  add_facts(code.facts(), rows);

  std::string text = align_columns(rows, Align::left);
  if (graph) text += graph_text(*graph, shape.rate());
  if (shape.metric == Metric::hamming) text += standing_text(report);
  text += table_text(has_all_weights(report) || report.weights.empty() ? "weights" : "lowest weights", report.weights);
  text += linear_part(code) != nullptr ? table_text("coset weights", report.coset_weights)
                                       : table_text("distance distribution", report.distance_distribution);
  if (const std::optional<Matrices> matrices = matrices_of(code, kLongestTextMatrix)) {
    text += matrix_text("generator", matrices->generator, shape.q);
    text += matrix_text("parity check", matrices->checks, shape.q);
    if (offset) text += matrix_text("offset", {*offset}, shape.q);
  } else if (linear_part(code) != nullptr) {
    text += "\n--export generator and --export parity_check give the matrices\n";
  }
  return text;
}

}  // namespace fecsim
