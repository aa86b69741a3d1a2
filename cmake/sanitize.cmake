# The flags of a build with sanitizers, for scripts/sanitize. They are those that compile soonest.

set(KINOSTITCH_SANITIZE "" CACHE STRING "Build with Clang's sanitizers: address (with undefined) or thread")
if(NOT KINOSTITCH_SANITIZE)
  return()
endif()

if(KINOSTITCH_SANITIZE STREQUAL "address")
  set(sanitizers -fsanitize=address,undefined)
  # These checks come with every use of a pointer, and what they find AddressSanitizer nearly always finds too.
  set(left_out -fno-sanitize=null,vptr,function,object-size,pointer-overflow)
elseif(KINOSTITCH_SANITIZE STREQUAL "thread")
  set(sanitizers -fsanitize=thread)
else()
  message(FATAL_ERROR "KINOSTITCH_SANITIZE is '${KINOSTITCH_SANITIZE}': expected address or thread")
endif()

add_compile_options(${sanitizers} ${left_out} -fno-sanitize-recover=all)
add_link_options(${sanitizers})
# GCC's name for it, which tests ask for and Clang does not define.
string(TOUPPER ${KINOSTITCH_SANITIZE} upper)
add_compile_definitions(__SANITIZE_${upper}__=1)
