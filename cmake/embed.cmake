# Turns the files of src/draw/page into string constants, so that a page needs nothing beside the library.
# This runs at configure time, and again whenever one of them changes.

# Appends to `page_constants` a constant that holds the files after `name`, joined.
function(kinostitch_embed name)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/src/draw/page/")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  string(APPEND page_constants "inline constexpr std::string_view ${name} = R\"embedded(")
  foreach(file IN LISTS ARGN)
    file(READ ${file} text)
    string(APPEND page_constants "${text}")
  endforeach()
  set(page_constants "${page_constants})embedded\";\n" PARENT_SCOPE)
endfunction()

set(page_constants "")
kinostitch_embed(kPageBody body.html)
kinostitch_embed(kPageStyle style.css)
# The player comes last, since it starts the page. The others only define things.
file(GLOB page_scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src/draw/page src/draw/page/*.js)
list(REMOVE_ITEM page_scripts player.js)
kinostitch_embed(kPageScript ${page_scripts} player.js)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/page_files.hpp @ONLY CONTENT
  "#pragma once\n\n#include <string_view>\n\nnamespace kinostitch::draw {\n@page_constants@}\n")
set_source_files_properties(src/draw/page.cpp PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)
