#include "channels/modulation/constellation.hpp"

namespace fecsim {
namespace {

using Points = Constellation::Points;

constexpr size_t kMostPoints = 256;

// As an axis in TS 38.211: (1 - 2 b0) (4 - (1 - 2 b1) (2 - (1 - 2 b2))).
Points gray_levels(size_t bits) {
  Points levels;
  for (size_t label = 0; label < size_t{1} << bits; ++label) {
    int level = 0;
    for (size_t place = 0; place < bits; ++place) level = ((1 << place) - level) * ((label >> place & 1) != 0 ? -1 : 1);
    levels.emplace_back(level);
  }
  return levels;
}

Constellation unscaled(const std::string& name) {
  const double r = std::sqrt(0.5);
  if (name == "8psk") return {{{1, 0}, {r, r}, {-r, r}, {0, 1}, {r, -r}, {0, -1}, {-1, 0}, {-r, -r}}};
  if (name == "bpsk" || name == "pam4") return {gray_levels(name == "bpsk" ? 1 : 2)};
  return {gray_levels(name == "qpsk" ? 1 : name == "16qam" ? 2 : name == "64qam" ? 3 : name == "256qam" ? 4 : 5), 2};
}

Points listed_points(const Arguments& arguments) {
  const RealRows& rows = arguments.real_rows("constellation");
  if (rows[0].size() > 2)
    arguments.refuse("constellation", "a point has {} numbers; give a row [real, imaginary] for each point",
                     rows[0].size());
  if (rows.size() > kMostPoints)
    arguments.refuse("constellation", "it has {} points, and the most is {}", rows.size(), kMostPoints);
  if (rows.size() == 1 || !std::has_single_bit(rows.size()))
    arguments.refuse("constellation", "the number of points must be a power of two, such as {}, and it is {}",
                     std::bit_ceil(rows.size() + 1), rows.size());
  Points points;
  double largest = 0;
  for (const Reals& row : rows)
    largest = std::max(largest, std::abs(points.emplace_back(row[0], row.size() > 1 ? row[1] : 0)));
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (std::abs(points[i] - points[j]) <= 1e-6 * largest + 1e-100)
        arguments.refuse("constellation", "points {} and {} are the same, so no receiver can tell them apart", j, i);
    }
  }
  return points;
}

}  // namespace

void adopt_modulation(const detail::Modulation& own, Arguments& arguments) {
  const bool names_one = arguments.has("modulation") && !arguments.is_default("modulation");
  const bool names_other = names_one && arguments.text("modulation") != own.name;
  if (names_other || (arguments.has("constellation") && arguments.real_rows("constellation") != own.points)) {
    arguments.refuse(names_other ? "modulation" : "constellation",
                     "this code is defined with {}, and gives that to the channel; leave this out", own.name);
  }
  arguments.set_default("modulation", own.name);
  if (!own.points.empty()) arguments.set("constellation", own.points);
}

Constellation constellation_from(Arguments& arguments) {
  // The default is not recorded, since it would be wrong beside a constellation.
  if (arguments.has("modulation") && arguments.text("modulation") == "bpsk") arguments.erase("modulation");
  const bool is_listed = arguments.has("constellation");
  // A code gives its points together with their name.
  if (is_listed && !arguments.is_default("modulation")) arguments.one_of({"modulation", "constellation"});
  if (!is_listed && arguments.has("modulation") && arguments.text("modulation").ends_with("apsk")) {
    arguments.refuse("modulation",
                     R"(the rings of {} depend on the rate of a DVB-S2 code; give this "modulation" to ldpc_dvbs2, or )"
                     R"(give the channel its points as a "constellation")",
                     arguments.text("modulation"));
  }
  Constellation made = is_listed ? Constellation{listed_points(arguments)}
                                 : unscaled(arguments.has("modulation") ? arguments.text("modulation") : "bpsk");
  double energy = 0;
  for (const auto& point : made.points) energy += point.real() * point.real() + point.imag() * point.imag();
  energy *= static_cast<double>(made.copies) / static_cast<double>(made.points.size());
  for (auto& point : made.points) point /= std::sqrt(energy);
  if (is_listed) made.given_energy = energy;
  return made;
}

std::vector<Parameter> constellation_parameters() {
  Parameter modulation =
      Parameter::choice("modulation", "with Gray labels; by default the code's own, which APSK must be",
                        {"bpsk", "qpsk", "8psk", "pam4", "16qam", "64qam", "256qam", "1024qam", "16apsk", "32apsk"});
  modulation.synonyms = {{"4qam", "qpsk"}, {"4psk", "qpsk"}, {"2psk", "bpsk"}, {"2pam", "bpsk"}};
  modulation.advice = R"(for any other, give its points as a "constellation")";
  return {modulation, Parameter{"constellation", Parameter::Kind::points,
                                "your own points, as [real, imaginary], in the order of their labels", -1e100, 1e100}
                          .optional()};
}

}  // namespace fecsim
