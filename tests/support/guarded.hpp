#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <span>
#include <vector>

namespace motley::test {

// A copy of an array that ends where a page does. The next page is locked, so any read past the end is a
// fault, even one that a sanitizer does not see.
template <class T>
class Guarded {
 public:
  explicit Guarded(const std::vector<T>& items) : size_(items.size()) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    bytes_ = (size_ * sizeof(T) / page + 2) * page;
    pages_ =
        static_cast<char*>(mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    mprotect(pages_ + bytes_ - page, page, PROT_NONE);
    data_ = reinterpret_cast<T*>(pages_ + bytes_ - page) - size_;
    std::copy(items.begin(), items.end(), data_);
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() { munmap(pages_, bytes_); }

  const T* data() const { return data_; }

 private:
  std::size_t size_;
  std::size_t bytes_;
  char* pages_;
  T* data_;
};

}  // namespace motley::test
