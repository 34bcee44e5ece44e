"""
    ContactError(status, message, partial = nothing)

A failure of the library. `status` is one of the constants `Contact.ERROR_...`, as in contact.h. `partial` is what
[`sample!`](@ref) or [`choose_step!`](@ref) had found when it failed.
"""
struct ContactError <: Exception
    status::Int32
    message::String
    partial::Any
end

ContactError(status::Integer, message::AbstractString) = ContactError(status, message, nothing)

Base.showerror(io::IO, error::ContactError) = print(io, "ContactError: ", error.message)

# The message lasts only until this thread's next failure, so it is copied at once.
last_error(status::Int32, partial::Any = nothing)::ContactError =
    ContactError(status, unsafe_string(contact_last_error()), partial)

check(status::Int32)::Nothing = status == OK ? nothing : throw(last_error(status))
