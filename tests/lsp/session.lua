-- Edits the open file through Neovim's own client, and prints what the server said as JSON.
local seen = {}

local function marks(word)
  local found
  vim.wait(30000, function()
    found = vim.tbl_map(function(each)
      return { each.lnum + 1, each.col + 1, each.severity, each.message }
    end, vim.diagnostic.get(0))
    return vim.fn.json_encode(found):find(word, 1, true) ~= nil
  end)
  return found
end

local function ask(method, line, column)
  local params = { textDocument = vim.lsp.util.make_text_document_params() }
  params.position = { line = line - 1, character = column - 1 }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000))
  return reply.result or vim.NIL
end

local function set(line, text)
  vim.api.nvim_buf_set_lines(0, line - 1, line, true, { text })
end

local function session()
  seen.errors = marks("nothing is called")
  seen.completions = vim.tbl_map(function(item) return item.label end, ask("completion", 3, 4))
  set(3, "thermo( r1c1,r1c2 )  # é😀")
  set(4, "distinct(diagonals[1])")
  seen.several = marks("several")
  seen.cell = ask("hover", 6, 7)
  seen.rule = ask("hover", 3, 2)
  seen.built_in = ask("hover", 4, 2)
  seen.definition = ask("definition", 3, 2)
  set(7, "    . 1 . .")
  seen.clash = marks("clashes")
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  seen.text = vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local is_fine, failure = pcall(session)
io.stdout:write(vim.fn.json_encode(is_fine and seen or { failure = failure, seen = seen }))
vim.cmd("qall!")
