// The transport blocks of 5G NR, sized by a modulation and coding scheme (3GPP TS 38.214) or by hand.
#include "codes/core/family.hpp"
#include "codes/families/transport_block.hpp"
#include "codes/standards/nr_sizes.hpp"

namespace fecsim {
namespace {

constexpr int64_t kMostResourceBlocks = 275;
constexpr int64_t kElementsOfABlock = 168;
constexpr size_t kMostCountedElements = 156;
constexpr int64_t kMostTransportBits = kMostResourceBlocks * kElementsOfABlock * 10 * 4;

// The results record what follows from the scheme, and so may give it beside that.
void follow_from_mcs(Arguments& arguments, const char* name, const Value& value) {
  if (arguments.has(name) && arguments.value(name) != value)
    arguments.refuse(name, R"(this follows from "mcs" and "prbs"; leave it out, or those)");
  arguments.set(name, value);
}

void size_by_mcs(Arguments& arguments) {
  const std::vector<standards::Mcs> table = standards::nr_mcs_table(arguments.count("mcs_table"));
  if (arguments.count("mcs") >= table.size())
    arguments.refuse("mcs", "table {} has no MCS {} with a rate; the nearest is {}", arguments.count("mcs_table"),
                     arguments.count("mcs"), table.size() - 1);
  if (!arguments.has("prbs")) arguments.refuse("prbs", "this is missing; an MCS needs a number of resource blocks");
  const auto [bits_per_symbol, rate] = table[arguments.count("mcs")];
  const size_t elements = arguments.count("resource_elements");
  const size_t bits_an_element = arguments.count("prbs") * bits_per_symbol * arguments.count("layers");
  const auto counted = static_cast<double>(std::min(elements, kMostCountedElements) * bits_an_element);
  follow_from_mcs(arguments, "k", static_cast<int64_t>(standards::nr_block_size(counted * rate, rate)));
  follow_from_mcs(arguments, "n", static_cast<int64_t>(elements * bits_an_element));
  follow_from_mcs(arguments, "rate", rate);
  follow_from_mcs(arguments, "bits_per_symbol", static_cast<int64_t>(bits_per_symbol));
}

// The small sizes are those of a table, and the others fill their code blocks evenly with whole bytes.
bool is_block_size(size_t k, double rate) {
  static const std::vector<size_t> small = standards::nr_small_block_sizes();
  if (k <= small.back()) return std::ranges::binary_search(small, k);
  const Segmentation cut(k, rate);
  return cut.with_crc % (8 * cut.blocks) == 0;
}

void size_by_hand(Arguments& arguments) {
  for (const char* name : {"k", "n", "bits_per_symbol"}) {
    if (!arguments.has(name))
      arguments.refuse(name, R"(this is missing; give "mcs" and "prbs", or "k", "n" and "bits_per_symbol")");
  }
  for (const char* name : {"prbs", "mcs_table", "resource_elements"}) {
    if (arguments.has(name) && !arguments.is_default(name)) arguments.refuse(name, R"(this goes with "mcs")");
    arguments.erase(name);
  }
  if (const size_t m = arguments.count("bits_per_symbol"); m > 1 && m % 2 != 0)
    arguments.refuse("bits_per_symbol", "the standard has no modulation of {}; the nearest have {} and {}", m, m - 1,
                     m + 1);
  const size_t k = arguments.count("k");
  if (!arguments.has("rate"))
    arguments.set("rate", std::min(1.0, static_cast<double>(k) / static_cast<double>(arguments.count("n"))));
  const double rate = arguments.real("rate");
  if (is_block_size(k, rate)) return;
  size_t below = k;
  size_t above = k;
  while (below > 0 && !is_block_size(below, rate)) --below;
  while (!is_block_size(above, rate)) ++above;
  arguments.refuse("k", "the standard has no transport block of {} bits; the nearest {}{}", k,
                   below > 0 ? fmt::format("are {} and ", below) : "is ", above);
}

// They go round the sequence, from `rv` on.
std::vector<size_t> versions_sent(Arguments& arguments) {
  const std::string& sequence = arguments.text("rv_sequence");
  if (sequence.empty() || sequence.find_first_not_of("0123") != std::string::npos)
    arguments.refuse("rv_sequence", R"(give the redundancy versions as digits from 0 to 3, such as "0231")");
  if (arguments.is_default("rv")) arguments.set("rv", int64_t{sequence[0] - '0'});
  const size_t start = sequence.find(static_cast<char>('0' + arguments.count("rv")));
  if (start == std::string::npos)
    arguments.refuse("rv", R"({} is not in the "rv_sequence"; leave it out)", arguments.count("rv"));
  std::vector<size_t> versions(arguments.count("transmissions"));
  for (size_t i = 0; i < versions.size(); ++i) versions[i] = sequence[(start + i) % sequence.size()] - '0';
  return versions;
}

std::unique_ptr<Code> make_nr_transport(Arguments& arguments) {
  arguments.has("mcs") ? size_by_mcs(arguments) : size_by_hand(arguments);
  const TransportBlock transport{{arguments.count("k"), arguments.real("rate")},
                                 arguments.count("n"),
                                 arguments.count("bits_per_symbol"),
                                 arguments.count("layers"),
                                 versions_sent(arguments)};
  const size_t n = transport.n;
  if (const size_t unit = transport.bits_per_symbol * transport.layers; n % unit != 0)
    arguments.refuse("n", "{} bits do not fill whole symbols on each layer; the nearest are {} and {}", n,
                     std::max(n - n % unit, unit), n - n % unit + unit);
  const size_t carried = transport.cut.blocks * transport.cut.block_bits();
  if (n * transport.versions.size() < carried ||
      n < transport.cut.blocks * transport.bits_per_symbol * transport.layers)
    arguments.refuse(arguments.has("mcs") ? "prbs" : "n", "{} bits cannot carry {} with the CRCs; send more",
                     n * transport.versions.size(), carried);
  return transport_code(transport);
}

Parameter mcs_parameter() {
  Parameter mcs = Parameter::integer("mcs", "index of the modulation and coding scheme", 0, 1000).optional();
  mcs.is_in_label = true;
  return mcs;
}

Parameter sequence_parameter() {
  Parameter sequence = Parameter::text("rv_sequence", "redundancy versions, in the order of sending").optional();
  sequence.fallback = std::string("0231");
  return sequence;
}

}  // namespace

CodeFamily nr_transport_family() {
  return {
      {.name = "nr_transport",
       .summary = "A transport block of 5G NR (3GPP TS 38.212 and 38.214), with its CRCs, code blocks, modulation and "
                  "HARQ. Give mcs and prbs; or k, n and bits_per_symbol.",
       .parameters =
           {mcs_parameter(), Parameter::integer("prbs", "resource blocks", 1, kMostResourceBlocks).optional(),
            Parameter::integer("mcs_table", "1 up to 64-QAM, 2 to 256-QAM, 3 for low rates, 4 to 1024-QAM", 1, 4)
                .defaults_to(1),
            Parameter::integer("resource_elements", "of a resource block, for data", 1, kElementsOfABlock)
                .defaults_to(144),
            Parameter::integer("k", "message length, without any CRC", 1, kMostTransportBits).optional(),
            Parameter::integer("n", "bits in one transmission", 1, kMostTransportBits).optional(),
            Parameter::real("rate", "target rate, which chooses the base graph; by default k / n", 0, 1).optional(),
            Parameter::integer("bits_per_symbol", "of the modulation", 1, 10).optional(),
            Parameter::integer("layers", "layers that share the block", 1, 4).defaults_to(1),
            Parameter::integer("rv", "redundancy version of the first transmission", 0, 3).defaults_to(0),
            Parameter::integer("transmissions", "most transmissions of a block", 1, 16).defaults_to(1),
            sequence_parameter()},
       .example = R"({"type": "nr_transport", "mcs": 4, "prbs": 1})"},
      make_nr_transport};
}

}  // namespace fecsim
