#include "verify/moving.hpp"

#include <algorithm>
#include <cmath>

#include "verify/tolerances.hpp"

namespace kinostitch {

double separation(const exact::Sweep& body, const Mover& mover, tape::Interval seconds, double enough) {
  const auto [low, high] = mover.track.between(seconds.low, seconds.high);
  const Vector3 offset = Vector3{body.center} - 0.5 * (low.position + high.position);
  const Vector3 shift = Vector3{body.shift} + 0.5 * (high.position - low.position);
  const double apart = std::max(std::abs(offset[0]) - shift[0], std::abs(offset[1]) - shift[1]) -
                       mover.radius - body.swing() - body.radius;
  if (apart >= enough) return apart;

  const double angle = mover.swing > 0 ? (low.angle + high.angle) / 2 : 0;
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  exact::Sweep seen = body;
  seen.center = {cosine * offset[0] + sine * offset[1], cosine * offset[1] - sine * offset[0], offset[2]};
  seen.shift = {std::abs(cosine) * shift[0] + std::abs(sine) * shift[1],
                std::abs(sine) * shift[0] + std::abs(cosine) * shift[1], shift[2]};
  seen.cosine = cosine * body.cosine + sine * body.sine;
  seen.sine = cosine * body.sine - sine * body.cosine;
  if (body.half_height > 0) seen.attitude = Rotation::about_vertical(-angle) * body.attitude;
  const double turned = mover.swing * std::min((high.angle - low.angle) / 2, 2.0);
  return exact::separation(seen, mover.solid, enough + turned) - turned;
}

bool stays_clear(const exact::Sweep& body, const Mover& mover, tape::Interval seconds) {
  const double needed = mover.margin - tolerance::kPenetration / 2;
  if (separation(body, mover, seconds, needed) >= needed) return true;
  const double middle = seconds.middle();
  if (!(separation(body, mover, {middle, middle}, needed) >= needed)) return false;
  return mover.top_speed * seconds.radius() < tolerance::kPenetrationBetween / 2 ||
         (stays_clear(body, mover, {seconds.low, middle}) &&
          stays_clear(body, mover, {middle, seconds.high}));
}

}  // namespace kinostitch
