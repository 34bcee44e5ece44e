"""
    Contact.list_options(name)

The options of the function of `contact.h` with this name, such as `:contact_integrator_create`, as a vector of
`(name, values, default, meaning)`.
"""
function list_options(name::Name)::Vector{NamedTuple}
    text = text_of() do buffer, capacity, needed
        contact_list_options(String(name), buffer, capacity, needed)
    end
    rows = [String.(split(line, '\t')) for line in split(text, '\n'; keepempty = false)]
    return [(name = row[1], values = row[2], default = row[3], meaning = row[4]) for row in rows]
end
