#include "codes/decoders/key_equation/evaluation.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {

Evaluation::Evaluation(const Field& field, const Word& points, const Word& weights, const Word& scales) {
  for (size_t j = 0; j < weights.size(); ++j) {
    if (weights[j] != 0) powers_.push_back(j);
  }
  const size_t runs = (points.size() + kRun - 1) / kRun;
  for (size_t first = 0; first < points.size(); first += kRun) {
    Word image(std::min(kRun, points.size() - first));
    const auto image_of = [&](size_t input) -> WordView {
      const size_t j = powers_[input];
      for (size_t i = 0; i < image.size(); ++i) {
        const Symbol z = points[first + i] == 0 ? 0 : field.inverse(points[first + i]);
        image[i] = field.multiply(field.multiply(weights[j], scales[first + i]), field.power(z, j));
      }
      return image;
    };
    runs_.emplace_back(field, powers_.size(), image.size(), image_of, runs);
  }
}

void Evaluation::apply(const Batch& coefficients, size_t first, const Batch& values) const {
  Scratch scratch;
  const size_t count = std::ranges::lower_bound(powers_, coefficients.length()) - powers_.begin();
  const Batch used = scratch.batch(count, coefficients.width);
  for (size_t i = 0; i < count; ++i) std::ranges::copy(coefficients.symbol(powers_[i]), used.symbol(i).begin());
  runs_[first / kRun].apply(used, values);
}

}  // namespace fecsim
