#pragma once
#include <cstdlib>
inline thread_local double g_work = 0;
#define WORK(x) (g_work += (x))
#define KNOB(name, value)                                                                           \
  ([] {                                                                                             \
    static const double v = std::getenv("K_" #name) ? std::atof(std::getenv("K_" #name)) : (value); \
    return v;                                                                                       \
  }())
