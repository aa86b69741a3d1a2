#include "support/parallel.hpp"

#include <algorithm>
#include <future>
#include <thread>
#include <vector>

namespace kinostitch {

int core_count() { return std::max(1, static_cast<int>(std::thread::hardware_concurrency())); }

void run_on_threads(int threads, const std::function<void(int)>& work) {
  // A future from std::async waits for its thread when it is destroyed.
  std::vector<std::future<void>> others;
  for (int thread = 1; thread < threads; ++thread)
    others.push_back(std::async(std::launch::async, std::cref(work), thread));
  work(0);
  for (std::future<void>& other : others) other.get();
}

}  // namespace kinostitch
