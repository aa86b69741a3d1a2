cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(KINOSTITCH_SOURCES)
  add_subdirectory(${KINOSTITCH_SOURCES} kinostitch EXCLUDE_FROM_ALL)
else()
  find_package(kinostitch REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE kinostitch::kinostitch)
