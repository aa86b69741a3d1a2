#include "robots/systems/parts.hpp"

#include <fmt/core.h>

namespace kinostitch::systems {

Bounds read_bounds(const Parameters& parameters, const std::string& quantity, Bounds fallback) {
  const std::string min_key = "min_" + quantity;
  const std::string max_key = "max_" + quantity;
  const Bounds bounds{parameters.number(min_key, fallback.min), parameters.number(max_key, fallback.max)};
  if (bounds.min > bounds.max) {
    const Parameters* given = parameters.find(min_key);
    (given != nullptr ? *given : parameters.at(max_key))
        .fail(fmt::format("{} ({}) is above {} ({})", min_key, bounds.min, max_key, bounds.max));
  }
  return bounds;
}

double read_max_steering(const Parameters& parameters) {
  const double most = parameters.positive("max_steering_abs", kPi / 3);
  if (most >= kPi / 2) {
    parameters.at("max_steering_abs").fail(fmt::format("must be below pi/2 radians, but is {}", most));
  }
  return most;
}

std::vector<DistanceTerm> read_distance(const Parameters& parameters, std::vector<DistanceTerm> terms) {
  if (const Parameters* given = parameters.find("distance_weights")) {
    const auto weights = given->as_numbers(terms.size(), terms.size(), Parameters::Range::kPositive);
    for (std::size_t i = 0; i < terms.size(); ++i) terms[i].weight = weights[i];
  }
  return terms;
}

Outline::Outline(const Parameters& parameters, DefaultRadius default_radius)
    : is_disc_(parameters.choice("shape", {"box", "sphere"}) == "sphere"),
      offset_(parameters.number("offset", 0)) {
  if (const Parameters* size = parameters.find("size")) {
    size_ = size->as_numbers(is_disc_ ? 1 : 2, 2, Parameters::Range::kPositive);
  }
  radius_ = parameters.number("radius", default_radius == DefaultRadius::kLength ? size_[0] : radius_,
                              Parameters::Range::kNonNegative);
}

Body Outline::at(const Symbol& x, const Symbol& y, const Symbol& heading) const {
  const std::vector<Symbol> center = ahead(x, y, heading, offset_);
  return is_disc_ ? ball(center, radius_) : rectangle(center, heading, size_[0], size_[1]);
}

}  // namespace kinostitch::systems
