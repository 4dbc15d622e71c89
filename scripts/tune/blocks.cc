// Lets the tuned library reuse small blocks without a call to the allocator. ns-3 makes dozens of
// short-lived objects for every frame at every receiver, and these few instructions are inlined.
//
// Every block comes from malloc and may go back to free, so other libraries can own them too.
#include <array>
#include <cstdlib>
#include <new>

namespace
{

struct Block
{
    Block* next;
    // The length of the list from here on.
    std::size_t count;
};

constexpr std::size_t STEP = 8;
constexpr std::size_t LARGEST = 512;
// Blocks that other libraries make would otherwise pile up here.
constexpr std::size_t LONGEST_LIST = 256;

// By size in steps. A list holds blocks of at least its size.
[[gnu::tls_model("initial-exec")]] thread_local std::array<Block*, LARGEST / STEP + 1> g_spare;

[[gnu::noinline]] void*
Allocate(std::size_t size)
{
    void* block = std::malloc(size == 0 ? 1 : size);
    if (block == nullptr)
    {
        throw std::bad_alloc();
    }
    return block;
}

} // namespace

void*
operator new(std::size_t size)
{
    if (size <= LARGEST)
    {
        Block*& spare = g_spare[(size + STEP - 1) / STEP];
        if (Block* block = spare)
        {
            spare = block->next;
            return block;
        }
    }
    return Allocate(size);
}

void
operator delete(void* pointer) noexcept
{
    std::free(pointer);
}

void
operator delete(void* pointer, std::size_t size) noexcept
{
    if (pointer != nullptr && size >= sizeof(Block) && size <= LARGEST && size % STEP == 0)
    {
        Block*& spare = g_spare[size / STEP];
        const std::size_t count = spare == nullptr ? 0 : spare->count;
        if (count < LONGEST_LIST)
        {
            spare = new (pointer) Block{spare, count + 1};
            return;
        }
    }
    std::free(pointer);
}
