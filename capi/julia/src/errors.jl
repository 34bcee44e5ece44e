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

const OK = Int32(0)
const ERROR_ARGUMENT = Int32(1)
const ERROR_FORMULA = Int32(2)
const ERROR_OPTION = Int32(3)
const ERROR_UNSUPPORTED = Int32(4)
const ERROR_PARAMETER = Int32(5)
const ERROR_NO_STATE = Int32(6)
const ERROR_BLOW_UP = Int32(7)
const ERROR_NOT_FINITE = Int32(8)
const ERROR_MEMBERS_FAILED = Int32(9)
const ERROR_SHORT_BUFFER = Int32(10)
const ERROR_LIMIT = Int32(11)
const ERROR_MEMORY = Int32(12)
const ERROR_BACKEND = Int32(13)
const ERROR_INTERNAL = Int32(14)
const ERROR_NO_CONVERGENCE = Int32(15)
const ERROR_SINGULAR = Int32(16)
const ERROR_CALLBACK = Int32(17)
const ERROR_DERIVATIVE = Int32(18)
const ERROR_OUTSIDE_BOX = Int32(19)
const STOPPED = Int32(20)
const ERROR_CANCELLED = Int32(21)
const ERROR_TOLERANCE = Int32(22)
const ERROR_FILE = Int32(23)
const ERROR_CHECKPOINT = Int32(24)
const ERROR_MPI = Int32(25)

# The message lasts only until this thread's next failure, so it is copied at once.
last_error(status::Int32, partial::Any = nothing)::ContactError =
    ContactError(status, unsafe_string(ccall((:contact_last_error, libcontact), Cstring, ())), partial)

check(status::Int32)::Nothing = status == OK ? nothing : throw(last_error(status))
