#include "kinostitch/trajectory.hpp"

#include <numeric>
#include <string>

#include "kinostitch/error.hpp"

namespace kinostitch {

void Rows::push_back(std::span<const double> row) {
  if (values_.empty()) width_ = row.size();
  if (row.size() != width_) {
    throw InputError("a row of " + std::to_string(row.size()) + " numbers follows rows of " +
                     std::to_string(width_));
  }
  values_.insert(values_.end(), row.begin(), row.end());
}

double Trajectory::effort() const {
  const double* first = actions.data();
  return dt * std::inner_product(first, first + actions.size() * actions.width(), first, 0.0);
}

}  // namespace kinostitch
