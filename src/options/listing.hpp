// The table of options as text, for programs that show help of their own, such as the command.
#pragma once

#include <string>
#include <string_view>

namespace contact {

// What contact_list_options writes for the function of contact.h with this name.
std::string list_options(std::string_view function);

}  // namespace contact
