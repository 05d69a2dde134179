// Up to version 3.13, a Python that is shutting down ends any thread that asks for the GIL,
// by unwinding its stack. Cython's handler around a sweep would swallow that unwinding, and
// so abort the process. Such a thread sleeps until the exit instead, as it does from 3.14 on.
#pragma once

#include <chrono>
#include <thread>

namespace lvq {

static inline int call_unless_shutting_down(int (*function)()) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    const int result = function();
    guard.returned = true;
    return result;
}

}  // namespace lvq
