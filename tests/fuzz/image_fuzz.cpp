// PGM images, and the checks in front of the PNG and BMP decoder.

#include <cstdlib>

#include "fuzz_target.hpp"
#include "maps/image.hpp"

void parse(const std::string& bytes) {
  const kinostitch::maps::Image image = kinostitch::maps::decode_image(bytes);
  if (image.grey.size() != std::size_t{1} * image.width * image.height) std::abort();
}
