-- For wrk: asks for random lines of a file, "path<TAB>key<TAB>text", and checks every answer.
-- wrk does not say which request an answer belongs to. So `pattern` finds the key in the answer,
-- which must be one that was asked for, and the answer must hold that key's text.
local pages, asked, pattern = {}, {}, nil
local threads = {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  math.randomseed(os.time())
  pattern = args[2]
  local headers = args[3] == "fragment" and { ["HX-Request"] = "true" } or {}
  for line in io.lines(args[1]) do
    local path, key, text = line:match("(.-)\t(.-)\t(.*)")
    table.insert(pages, { request = wrk.format("GET", path, headers), key = key, text = text })
  end
end

function request()
  local page = pages[math.random(#pages)]
  asked[page.key] = page.text
  return page.request
end

function response(status, headers, body)
  local text = asked[body:match(pattern) or ""]
  if status ~= 200 or not text or not body:find(text, 1, true) or body:find("data-failed", 1, true) then
    wrong = wrong + 1
  end
end

function done(summary)
  local errors = summary.errors
  local failed = threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format("RESULT %f %d\n", summary.requests / summary.duration * 1e6, failed))
end
