# Cached primitives are named after the sources that made them, so that a changed generator never meets old ones.

set(KINOSTITCH_GENERATOR_DIGEST "" CACHE STRING "A fixed name for cached primitives, in place of the sources' digest")

set(digest ${KINOSTITCH_GENERATOR_DIGEST})
if(NOT digest)
  file(GLOB generator_sources CONFIGURE_DEPENDS src/dynamics/* src/repair/* src/primitives/generator.*
    src/primitives/primitive_store.*)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${generator_sources})
  foreach(source IN LISTS generator_sources)
    file(SHA256 ${source} part)
    string(SHA256 digest "${digest}${part}")
  endforeach()
  string(SUBSTRING ${digest} 0 8 digest)
endif()
set_property(SOURCE src/primitives/cache.cpp PROPERTY COMPILE_DEFINITIONS KINOSTITCH_GENERATOR_DIGEST="${digest}")
