# C holds the address of a Callback. It is mutable so that it has one, and every handle that may call it refers to it.
mutable struct Callback
    routine::Any
    has_jacobian::Bool
    is_method::Bool
end

Callback(routine::Any, has_jacobian::Bool) = Callback(routine, has_jacobian, false)

# The first exception of a callback waits here, in its task, until the C call has returned.
const PENDING = :contact_pending_exception

function guarded(call::Function)::Int32
    try
        call()
        return OK
    catch exception
        get!(task_local_storage(), PENDING, Some(exception))
        return ERROR_CALLBACK
    end
end

# A routine gets arrays of its own, so it may keep them. Copying them back checks that it has not resized them.
copied(values::Ptr{Float64}, count::Int64)::Vector{Float64} = copy(unsafe_wrap(Array, values, count))

function store!(target::Ptr{Float64}, count::Int64, values::Array{Float64})::Nothing
    unsafe_wrap(Array, target, count) .= vec(values)
    return nothing
end

function store_number!(target::Ptr{Float64}, value::Any)::Nothing
    value isa Real || throw(ArgumentError("this kind of callback must return a number, not a $(typeof(value))"))
    unsafe_store!(target, Float64(value))
    return nothing
end

function call_function(user::Ptr{Cvoid}, t::Float64, y::Ptr{Float64}, count::Int64, value::Ptr{Float64},
                       derivative::Ptr{Float64})::Int32
    return guarded() do
        callback = unsafe_pointer_to_objref(user)::Callback
        output = zeros(count)
        if callback.has_jacobian
            jacobian = zeros(count, count)
            callback.routine(output, jacobian, copied(y, count), t)
            store!(value, count, output)
            store!(derivative, count^2, jacobian)
        else
            store_number!(value, callback.routine(output, copied(y, count), t))
            store!(derivative, count, output)
        end
    end
end

function call_method(user::Ptr{Cvoid}, t::Float64, h::Float64, y::Ptr{Float64}, count::Int64,
                     extra::Ptr{Float64})::Int32
    return guarded() do
        callback = unsafe_pointer_to_objref(user)::Callback
        moved = copied(y, count)
        if callback.has_jacobian
            jacobian = zeros(count, count)
            callback.routine(moved, jacobian, t, h)
            store!(extra, count^2, jacobian)
        else
            store_number!(extra, callback.routine(moved, t, h))
        end
        store!(y, count, moved)
    end
end

function call_second(user::Ptr{Cvoid}, t::Float64, y::Ptr{Float64}, count::Int64, ::Ptr{Float64},
                     derivative::Ptr{Float64})::Int32
    return guarded() do
        callback = unsafe_pointer_to_objref(user)::Callback
        second = callback.has_jacobian ? zeros(count, count, count) : zeros(count, count)
        callback.routine(second, copied(y, count), t)
        store!(derivative, length(second), second)
    end
end

"""
Makes a C call that may enter these callbacks, and throws what one of them threw. A status that is `tolerated` is no
failure, and is returned. Any other is thrown, with the `partial` result.
"""
function calling_back(call::Function, callbacks::Vector{Callback}, tolerated::Int32 = OK, partial::Any = nothing)::Int32
    status, pending = isempty(callbacks) ? (call(), nothing) : with_pending(call, callbacks)
    pending === nothing || throw(something(pending))
    return status in (OK, tolerated) ? status : throw(last_error(status, partial))
end

# A callback may use other handles, and may yield. The task must then come back to the thread that C began on.
#
# Ctrl-C throws at any place in Julia's code, and on the way into a callback or out of it the exception would jump over
# the library. So it is held back here, and only a report of progress lets it in, between two steps.
function with_pending(call::Function, callbacks::Vector{Callback})::Tuple{Int32,Union{Some,Nothing}}
    task = current_task()
    sticky = task.sticky
    storage = task_local_storage()
    outer = pop!(storage, PENDING, nothing)
    task.sticky = true
    try
        status = GC.@preserve callbacks disable_sigint(call)
        return status, get(storage, PENDING, nothing)
    finally
        task.sticky = sticky
        outer === nothing ? delete!(storage, PENDING) : (storage[PENDING] = outer)
    end
end
