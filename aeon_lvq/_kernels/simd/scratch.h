// Scratch memory that only grows. Not std::vector, whose functions the linker would
// share between instruction sets.
#pragma once

struct OutOfMemory : std::bad_alloc {
    const char* message;
    explicit OutOfMemory(const char* text) : message(text) {}
    const char* what() const noexcept override { return message; }
};

template <class Item> class Scratch {
public:
    Scratch() = default;
    Scratch(const Scratch&) = delete;
    ~Scratch() { std::free(block); }

    // Room for `count` items. What it held is lost if it has to grow.
    Item* reserve(Index count) {
        if (count > capacity) {
            std::free(block);
            capacity = 0;
            block = std::malloc(count * sizeof(Item) + CACHE_LINE);
            if (!block) throw OutOfMemory("not enough memory for series this long");
            capacity = count;
        }
        return data();
    }

    Item* data() const {
        const auto address = reinterpret_cast<std::uintptr_t>(block);
        return reinterpret_cast<Item*>((address + CACHE_LINE) & ~(CACHE_LINE - 1));
    }

private:
    static constexpr std::uintptr_t CACHE_LINE = 64;
    void* block = nullptr;
    Index capacity = 0;
};
