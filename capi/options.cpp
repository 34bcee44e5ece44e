#include "boundary.hpp"
#include "options/listing.hpp"

using namespace contact;

contact_status contact_list_options(const char* name, char* text, int64_t capacity, int64_t* needed) {
  return guarded([&] { copy_text(list_options(required(name, "name")), text, capacity, needed); });
}
