#include "codes/standards/dvbs2_modes.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <span>

#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kDvbs2Constellations =
#include "codes/standards/dvbs2_constellations.inc"
    ;

// The points name a random stream, so they must not depend on the last digit of a system's sine.
double to_nine_places(double value) { return static_cast<double>(std::llround(value * 1e9)) / 1e9; }

std::vector<std::vector<double>> points_on_rings(std::span<const std::string> places,
                                                 std::span<const std::string> radii) {
  std::vector<std::complex<double>> points(places.size() / 2);
  double energy = 0;
  for (size_t label = 0; label < points.size(); ++label) {
    points[label] = std::polar(std::stod(radii[std::stoul(places[2 * label]) - 1]),
                               std::stod(places[2 * label + 1]) * std::numbers::pi / 180);
    energy += std::norm(points[label]);
  }
  const double scale = std::sqrt(static_cast<double>(points.size()) / energy);
  std::vector<std::vector<double>> rows(points.size());
  std::ranges::transform(points, rows.begin(), [&](std::complex<double> point) {
    return std::vector{to_nine_places(scale * point.real()), to_nine_places(scale * point.imag())};
  });
  return rows;
}

}  // namespace

std::vector<Dvbs2Mode> dvbs2_modes(const std::string& modulation) {
  const std::vector<Line> lines = lines_of(kDvbs2Constellations);
  const auto places = std::ranges::find_if(lines, [&](const Line& line) { return line[0] == modulation; });
  const Line& rates = places[1];
  std::vector<Dvbs2Mode> modes;
  for (size_t i = 1; i < rates.size(); ++i) {
    if (rates[i].find('/') != std::string::npos)
      modes.push_back({rates[i], points_on_rings(std::span(*places).subspan(1), std::span(rates).subspan(i + 1))});
  }
  return modes;
}

}  // namespace fecsim::standards
