#pragma once

#include <functional>

namespace kinostitch {

/// How many threads can run at once; at least 1.
int core_count();

/// Calls `work` with 0 on this thread and with 1 to `threads` - 1 on others, and waits for them all. Then it
/// throws what the first of them threw, if any did.
void run_on_threads(int threads, const std::function<void(int)>& work);

}  // namespace kinostitch
